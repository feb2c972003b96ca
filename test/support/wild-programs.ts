// Programs of random instructions, which patch themselves and meet many interruptions.
import fc from "fast-check";
import { WITH_LATER_INSTRUCTIONS } from "../../src/cpu/models.ts";
import { writeField } from "../../src/isa/formats.ts";
import { allInstructions } from "../../src/isa/table.ts";
import { CODE_BASE, DATA_BASE, END_BASE, machineFor, setting } from "./random-machines.ts";

const RESULTS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 14];
const USABLE = allInstructions().filter(
  ({ set, privileged }) => WITH_LATER_INSTRUCTIONS.sets.includes(set) && !privileged,
);
const named = (...mnemonics) => mnemonics.map((name) => USABLE.find(({ mnemonic }) => mnemonic === name));
const BRANCHES = named("BC", "BC", "BCT", "BAL", "BXH", "BXLE", "EX", "EX");
const SHORT_ONES = named(..."L LH LA LA LTR IC ST STC MVI OI AL ALR S CLI C TM N XR SRL SRA".split(" "));
const PATCHES = named("MVI", "XI", "OI", "NI", "STC", "MVC");

const choices = fc.array(fc.nat(9999), { minLength: 8, maxLength: 8 });
const step = fc.record({
  instruction: fc.oneof({ arbitrary: fc.constantFrom(...USABLE), weight: 4 }, fc.constantFrom(...BRANCHES)),
  short: fc.oneof({ arbitrary: fc.constantFrom(...SHORT_ONES), weight: 2 }, fc.constant(BRANCHES[0])),
  patch: fc.option(fc.constantFrom(...PATCHES), { freq: 2 }).map((patch) => patch ?? undefined),
  choices,
});

/**
 * Operands lie in the data, which spans two storage keys; some reach the end of storage, and some the code.
 * A short instruction may also use a result as its base, and branches only a little way forward.
 */
function encode({ instruction, choices: numbers, patching, isShort }, allStarts, index) {
  const start = allStarts[index];
  const starts = isShort ? allStarts.slice(index + 1, index + 6) : allStarts;
  const bytes = new Uint8Array(instruction.length);
  const rest = [...numbers];
  const pick = (count) => rest.pop() % count || 0;
  writeField(bytes, { at: 0, bits: 16 }, instruction.opcode);
  if (instruction.lastByte) bytes[5] = instruction.lastByte;
  for (const [i, operand] of instruction.operands.entries()) {
    if (operand.kind === "register") {
      const register = RESULTS[pick(RESULTS.length)];
      writeField(
        bytes,
        operand.field,
        { general: register, pair: register & 6, float: register & 6, extended: register & 4 }[operand.use],
      );
    } else if (operand.kind === "relative") {
      writeField(bytes, operand.field, (starts[pick(starts.length)] - start) / 2);
    } else if (operand.kind !== "address") {
      writeField(bytes, operand.field, pick(instruction.mnemonic === "SRP" ? 10 : 256));
    } else {
      const inCode = BRANCHES.includes(instruction) || (patching && (i === 0 || instruction.format === "RX"));
      const place = pick(10_000);
      const [base, displacement] = inCode
        ? [CODE_BASE, starts[place % starts.length] + (patching ? [1, 1, 1, 3, 0][place % 5] : 0)]
        : place % 23 === 0
          ? [END_BASE, place % 64]
          : [DATA_BASE, place % 4 === 0 ? 240 + (place % 29) : 8 * (place % 12)];
      writeField(bytes, operand.base, isShort && !inCode && place % 11 === 0 ? RESULTS[place % 3] : base);
      writeField(bytes, operand.displacement, displacement);
      if (operand.index && place % 7 === 0 && !inCode) writeField(bytes, operand.index, 10);
      if (operand.length) writeField(bytes, operand.length, patching ? 0 : [7, 7, 7, pick(16), pick(256)][place % 5]);
    }
  }
  return bytes;
}

export const wildProgram = fc
  .record({
    steps: fc.array(step, { minLength: 3, maxLength: 30, size: "max" }),
    patchEvery: fc.constantFrom(3, 7, 100),
    longEvery: fc.constantFrom(1, 1, 8),
    setting,
  })
  .map(({ steps, patchEvery, longEvery, setting }) => {
    const chosen = steps.map((each, i) => {
      if (i % patchEvery === 2 && each.patch) return { ...each, instruction: each.patch, patching: true };
      return (i + 1) % longEvery === 0 ? each : { ...each, instruction: each.short, isShort: true };
    });
    const starts = [setting.origin];
    for (const { instruction } of chosen) starts.push(starts.at(-1) + instruction.length);
    return machineFor(Buffer.concat(chosen.map((each, i) => encode(each, starts, i))), setting);
  });
