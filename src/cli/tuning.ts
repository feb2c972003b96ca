import { setFlagsFromString } from "node:v8";

const SHORT_WORK = "--no-turbo-inlining --interrupt-budget=200000 --semi-space-growth-factor=1";
const DEFAULTS = "--turbo-inlining --interrupt-budget=67584 --semi-space-growth-factor=2";

/**
 * An assembly is over before thorough optimizing pays for itself, and keeps nearly all that it allocates, so a larger
 * nursery only costs page faults. The names of the flags belong to V8 11; later versions have a middle tier instead.
 */
export function tuneForShortWork(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString(SHORT_WORK);
  // The launcher may save bytecode at the exit, and V8 reads that only under the flags that it was saved with.
  process.prependOnceListener("exit", () => setFlagsFromString(DEFAULTS));
}
