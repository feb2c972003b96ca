/** The library. What this file exports is promised to every later release. */
import { assembleOn } from "./library/assemble.ts";
import { callOn } from "./library/call.ts";
import {
  ASSEMBLE_RULES,
  CALL_RULES,
  check,
  checkOptions,
  DEBUG_RULES,
  FORMAT,
  LINK_RULES,
  PATH,
  pathsOf,
  RUN_RULES,
  TEXT,
} from "./library/checks.ts";
import { publishing, publishingAtOnce } from "./library/diagnostics.ts";
import { linkOn } from "./library/link.ts";
import { MemoryHost } from "./library/memory-host.ts";
import { OWN_FOLDERS } from "./library/own-folders.ts";
import { runOn } from "./library/run.ts";
import { openSession } from "./library/session.ts";
import type {
  AssembleOptions,
  AssembleResult,
  CallOptions,
  CallResult,
  DebugOptions,
  LinkOptions,
  LinkResult,
  NumberFormat,
  Numeric,
  RunOptions,
  RunResult,
  Session,
  Typed,
} from "./library/types.ts";

export { GreenbarError } from "./library/error.ts";
export type * from "./library/types.ts";

/** Assembles a source file. Errors in it are a result, with its diagnostics. */
export function assemble(path: string, options: AssembleOptions): Promise<AssembleResult> {
  return publishing(async () => {
    check(path, PATH, "the first argument of assemble");
    checkOptions(options, ASSEMBLE_RULES, "assemble");
    const host = new MemoryHost(options, OWN_FOLDERS);
    const { deck, ...outcome } = assembleOn(host, path, options);
    return { ...outcome, ...(deck && { deck: deck() }), ...host.reported };
  });
}

/** Links object decks, load modules and files of control statements. */
export function link(paths: string | readonly string[], options: LinkOptions): Promise<LinkResult> {
  return publishing(async () => {
    const all = pathsOf(paths, "link");
    checkOptions(options, LINK_RULES, "link");
    const host = new MemoryHost(options, OWN_FOLDERS);
    const { severity, modules } = linkOn(host, all, { ...options, dd: Object.entries(options.dd ?? {}) });
    const members = modules.flat();
    const module = members.at(0)?.[1];
    return { severity, ...(module && { module }), members: Object.fromEntries(members), ...host.reported };
  });
}

/** Runs jobs; or assembles, links and runs a program of source and object files. */
export function run(paths: string | readonly string[], options: RunOptions): Promise<RunResult> {
  return publishing(async () => {
    const all = pathsOf(paths, "run");
    checkOptions(options, RUN_RULES, "run");
    const host = new MemoryHost(options, OWN_FOLDERS);
    await host.takeTurn();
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
    await host.takeTurn();
    return { ...(await callOn(host, all, routine, options)), ...host.gathered };
  });
}

/** Starts what `run` would, and stops at the entry of the first program. */
export function debug(paths: string | readonly string[], options: DebugOptions): Promise<Session> {
  return publishing(async () => {
    const all = pathsOf(paths, "debug");
    checkOptions(options, DEBUG_RULES, "debug");
    return openSession(new MemoryHost(options, OWN_FOLDERS), all, options);
  });
}

/** Text, padded with blanks to `length`. */
export function character(value: string, length: number = value?.length): Typed {
  return { type: "character", value, length };
}

function numberOf(
  type: "packed" | "zoned" | "binary",
  value: Numeric,
  length: number,
  format: NumberFormat = {},
): Typed {
  publishingAtOnce(() => check(format, FORMAT, `the third argument of ${type}`));
  return { ...format, type, value, length };
}

/** Packed decimal of `length` bytes, as PL`length` is. */
export function packed(value: Numeric, length: number, format?: NumberFormat): Typed {
  return numberOf("packed", value, length, format);
}

/** Zoned decimal of `length` digits. */
export function zoned(value: Numeric, length: number, format?: NumberFormat): Typed {
  return numberOf("zoned", value, length, format);
}

/** A binary number of `length` bytes: by default a fullword. */
export function binary(value: Numeric, length: number = 4, format?: NumberFormat): Typed {
  return numberOf("binary", value, length, format);
}
