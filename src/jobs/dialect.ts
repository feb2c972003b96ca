/** Tells from a source program which run-time it is written for. */
import type { Assembly } from "../assembler/assemble.ts";
import { isDirective } from "../assembler/directives.ts";
import { callsOf } from "../assembler/source/statement.ts";
import { changedRegisters } from "../isa/effects.ts";
import { MNEMONICS } from "../isa/mnemonics.ts";
import type { Line } from "../text/diagnostic.ts";

/** The macros that ASSIST's own library has. */
const ASSIST_MACROS = /^(XSAVE|XRETURN|EQUREGS)$/;
const OF_THE_SYSTEM = /^(SVC|AMODE|RMODE|RSECT|EXTRN|WXTRN|DXD)$/;
const LINKAGE_MACROS = /^(SAVE|RETURN|CALL|YREGS)$/;

/** Settles the usual student's program without assembling it twice. */
export function isPlainlyAssist(source: readonly Line[]): boolean {
  if (/^\$JOB\b/i.test(source.find(({ text }) => text.trim() !== "")?.text ?? "")) return true;
  const operations = source.flatMap(
    ({ text }) => /^(?!\.?\*)\S* +([A-Z]+)\b/i.exec(text.slice(0, 71))?.[1].toUpperCase() ?? [],
  );
  const program = operations.slice(0, operations.includes("END") ? operations.indexOf("END") : undefined);
  const isOrdinary = (name: string): boolean =>
    !OF_THE_SYSTEM.test(name) &&
    (isDirective(name) || ASSIST_MACROS.test(name) || (MNEMONICS.has(name) && MNEMONICS.get(name)?.set !== "later"));
  return (
    program.every(isOrdinary) &&
    program.some((name) => MNEMONICS.get(name)?.set === "assist") &&
    !source.some(({ text }) => /\bV\(|\bREEN=/i.test(text))
  );
}

export function needsSupervisor({ lines, module }: Assembly): boolean {
  const instructions = lines.flatMap(({ placed, code }) =>
    placed.parsed.instruction && !placed.literal ? { instruction: placed.parsed.instruction, code } : [],
  );
  const usesSystem = lines.some(
    ({ placed, statement }) =>
      /^(SVC|AMODE|RMODE|RSECT|DXD)$/.test(placed.parsed.operation ?? "") ||
      callsOf(statement).some(
        (call) => call.fromLibrary && LINKAGE_MACROS.test(call.statement.operation.toUpperCase()),
      ),
  );
  if (usesSystem || instructions.some(({ instruction }) => instruction.set === "later")) return true;
  if (instructions.some(({ instruction }) => instruction.set === "assist")) return false;
  // With no X instruction, a program can show its result only in its return code.
  return (
    module.symbols.some(({ type }) => type === "ER") ||
    instructions.some(({ instruction, code }) => changedRegisters(instruction, code.registers ?? []).includes(15))
  );
}
