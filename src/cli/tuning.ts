import { setFlagsFromString } from "node:v8";

/**
 * An assembly is over before optimized code pays for its compiling, and keeps nearly all that it allocates, so a larger
 * nursery only costs page faults. The names of the flags belong to V8 11; later versions have a middle tier instead.
 */
export function tuneForShortWork(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  setFlagsFromString("--interrupt-budget=4000000 --semi-space-growth-factor=1");
  // The launcher may save bytecode at the exit, and V8 reads that only under the flags that it was saved with.
  process.prependOnceListener("exit", () =>
    setFlagsFromString("--interrupt-budget=67584 --semi-space-growth-factor=2"),
  );
}
