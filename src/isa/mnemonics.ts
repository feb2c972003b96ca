import { INSTRUCTIONS, type Instruction } from "./table.ts";

/** Each condition gives two extended mnemonics: BE for BC 8, and BER for BCR 8. */
const CONDITIONS: [mnemonic: string, mask: number, description: string][] = [
  ["B", 15, "Branch"],
  ["NOP", 0, "No operation"],
  ["BH", 2, "Branch on high"],
  ["BL", 4, "Branch on low"],
  ["BE", 8, "Branch on equal"],
  ["BNH", 13, "Branch on not high"],
  ["BNL", 11, "Branch on not low"],
  ["BNE", 7, "Branch on not equal"],
  ["BO", 1, "Branch on overflow, or on all ones"],
  ["BP", 2, "Branch on plus"],
  ["BM", 4, "Branch on minus, or on mixed"],
  ["BZ", 8, "Branch on zero"],
  ["BNO", 14, "Branch on no overflow, or on not all ones"],
  ["BNP", 13, "Branch on not plus"],
  ["BNM", 11, "Branch on not minus, or on not mixed"],
  ["BNZ", 7, "Branch on not zero"],
];

function extend(branch: Instruction, suffix: string): Instruction[] {
  return CONDITIONS.map(([mnemonic, mask, description]) => ({
    ...branch,
    mnemonic: mnemonic + suffix,
    opcode: branch.opcode | (mask << 4),
    opcodeMask: branch.opcodeMask | 0xf0,
    operands: branch.operands.slice(1),
    description,
  }));
}

const EXTENDED = INSTRUCTIONS.filter(({ operands }) => operands[0]?.kind === "mask").flatMap((branch) =>
  extend(branch, branch.format === "RR" ? "R" : ""),
);

/** Every name that the assembler knows for a machine instruction. */
export const MNEMONICS: ReadonlyMap<string, Instruction> = new Map(
  [...INSTRUCTIONS, ...EXTENDED].map((instruction) => [instruction.mnemonic, instruction]),
);
