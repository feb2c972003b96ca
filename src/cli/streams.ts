import { fstatSync, statSync, writeSync } from "node:fs";
import { Status } from "../library/status.ts";

const IS_WINDOWS = process.platform === "win32";

function isDevice(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  if (!stats.isCharacterDevice()) return false;
  return IS_WINDOWS || stats.rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
}

/** Standard output or standard error. Node's own streams take longer to set up than a short program takes to run. */
export class Stream {
  /** Unlike `isTerminal`, this is known without Node's stream. */
  readonly mayBeTerminal: boolean;

  constructor(private readonly name: "stdout" | "stderr") {
    this.mayBeTerminal = isDevice(this.descriptor);
  }

  get isTerminal(): boolean {
    return this.mayBeTerminal && process[this.name].isTTY === true;
  }

  private get descriptor(): number {
    return this.name === "stdout" ? 1 : 2;
  }

  write(text: string): void {
    // A console of Windows takes neither UTF-8 nor escape sequences as they are.
    if (IS_WINDOWS && this.isTerminal) process[this.name].write(text);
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
