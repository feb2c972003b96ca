/** The library. What this file exports is promised to every later release. */
import { callOn } from "./library/call.ts";
import { CALL_RULES, check, checkOptions, pathsOf, RUN_RULES, TEXT } from "./library/checks.ts";
import { publishing } from "./library/diagnostics.ts";
import { MemoryHost } from "./library/memory-host.ts";
import { OWN_FOLDERS } from "./library/own-folders.ts";
import { runOn } from "./library/run.ts";
import type { CallOptions, CallResult, NumberFormat, Numeric, RunOptions, RunResult, Typed } from "./library/types.ts";

export { GreenbarError } from "./library/error.ts";
export type * from "./library/types.ts";

/** Runs jobs; or assembles, links and runs a program of source and object files. */
export function run(paths: string | readonly string[], options: RunOptions): Promise<RunResult> {
  return publishing(async () => {
    const all = pathsOf(paths, "run");
    checkOptions(options, RUN_RULES, "run");
    const host = new MemoryHost(options, OWN_FOLDERS);
    return { ...(await runOn(host, all, options)), ...host.gathered };
  });
}

/** Assembles and links a program, and calls one routine of it: a control section, an ENTRY or any label. */
export function call(paths: string | readonly string[], routine: string, options: CallOptions): Promise<CallResult> {
  return publishing(async () => {
    const all = pathsOf(paths, "call");
    check(routine, TEXT, "the name of the routine");
    checkOptions(options, CALL_RULES, "call");
    const host = new MemoryHost(options, OWN_FOLDERS);
    return { ...(await callOn(host, all, routine, options)), ...host.gathered };
  });
}

/** Text, padded with blanks to `length`. */
export function character(value: string, length: number = value?.length): Typed {
  return { type: "character", value, length };
}

/** Packed decimal of `length` bytes, as PL`length` is. */
export function packed(value: Numeric, length: number, format?: NumberFormat): Typed {
  return { ...format, type: "packed", value, length };
}

/** Zoned decimal of `length` digits. */
export function zoned(value: Numeric, length: number, format?: NumberFormat): Typed {
  return { ...format, type: "zoned", value, length };
}

/** A binary number of `length` bytes: by default a fullword. */
export function binary(value: Numeric, length: number = 4, format?: NumberFormat): Typed {
  return { ...format, type: "binary", value, length };
}
