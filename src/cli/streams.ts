import { fstatSync, writeSync } from "node:fs";
import { Status } from "../library/status.ts";

/** Standard output or standard error. Node's own streams are slow to set up, so only a terminal gets one. */
export class Stream {
  readonly isTerminal: boolean;

  constructor(private readonly name: "stdout" | "stderr") {
    this.isTerminal = fstatSync(this.descriptor).isCharacterDevice() && process[name].isTTY === true;
  }

  private get descriptor(): number {
    return this.name === "stdout" ? 1 : 2;
  }

  write(text: string): void {
    if (this.isTerminal) process[this.name].write(text);
    else for (let rest = Buffer.from(text); rest.length > 0; ) rest = rest.subarray(this.writeSome(rest));
  }

  private writeSome(bytes: Uint8Array): number {
    try {
      return writeSync(this.descriptor, bytes);
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      // A reader that has seen enough, such as head, closes the pipe.
      if (code !== "EAGAIN") process.exit(code === "EPIPE" || code === "EOF" ? undefined : Status.cannotStart);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      return 0;
    }
  }
}
