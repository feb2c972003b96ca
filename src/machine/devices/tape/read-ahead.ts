import type { Medium } from "../device.ts";

export type Readable = Pick<Medium, "path" | "size" | "read">;

const WINDOW = 1 << 15;

/** Tape blocks are small and are read in order, so one read of the file serves many. */
export class ReadAhead implements Readable {
  readonly path: string;
  private start = 0;
  private window: Uint8Array | undefined;

  constructor(private readonly medium: Readable) {
    this.path = medium.path;
  }

  get size(): number {
    return this.medium.size;
  }

  read(position: number, length: number): Uint8Array {
    if (!this.window || position < this.start || position + length > this.start + this.window.length) {
      // A tape may be read backward too.
      this.start = position - (position % WINDOW);
      this.window = this.medium.read(this.start, Math.max(WINDOW, position + length - this.start));
    }
    return this.window.subarray(position - this.start, position - this.start + length);
  }

  /** For when the file changes. */
  forget(): void {
    this.window = undefined;
  }
}
