import { readdirSync } from "node:fs";
import { getPriority, setPriority } from "node:os";

const LOWEST = 19;
/** At this distance all four weigh less than the main thread, and the scheduler leaves that a core of its own. */
const STEP = 10;

/**
 * V8 compiles on four threads, however few cores there are, and on a small host they take turns from the program
 * that they are to speed up. Only Linux gives each thread a priority of its own.
 */
export function favourMainThread(): void {
  if (process.platform !== "linux") return;
  try {
    const lower = Math.min(getPriority() + STEP, LOWEST);
    for (const thread of readdirSync("/proc/self/task").map(Number)) {
      if (thread !== process.pid) setPriority(thread, lower);
    }
  } catch {
    // A sandbox may hide the threads. The run is then just a little slower.
  }
}
