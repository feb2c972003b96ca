import { SYNONYMS } from "./later.ts";
import { INSTRUCTIONS, type Instruction } from "./table.ts";

/** What a branch's extended mnemonics have in place of its mask. */
const CONDITIONS: [letters: string, mask: number, description: string][] = [
  ["H", 2, "high"],
  ["L", 4, "low"],
  ["E", 8, "equal"],
  ["NH", 13, "not high"],
  ["NL", 11, "not low"],
  ["NE", 7, "not equal"],
  ["O", 1, "overflow, or on all ones"],
  ["P", 2, "plus"],
  ["M", 4, "minus, or on mixed"],
  ["Z", 8, "zero"],
  ["NO", 14, "no overflow, or on not all ones"],
  ["NP", 13, "not plus"],
  ["NM", 11, "not minus, or on not mixed"],
  ["NZ", 7, "not zero"],
];

/** Each branch's mnemonics: with a condition in place of the `?`, for always, and for never. */
const FAMILIES: [branch: string, conditional: string, always: string, never?: string][] = [
  ["BC", "B?", "B", "NOP"],
  ["BCR", "B?R", "BR", "NOPR"],
  ["BRC", "J?", "J", "JNOP"],
  ["BRC", "BR?", "BRU"],
  ["BRCL", "JL?", "JLU", "JLNOP"],
  ["BRCL", "BR?L", "BRUL"],
];

const BASIC = new Map(INSTRUCTIONS.map((instruction) => [instruction.mnemonic, instruction]));

const EXTENDED = FAMILIES.flatMap(([name, conditional, always, never]) => {
  const branch = BASIC.get(name) as Instruction;
  const withMask = (mnemonic: string, mask: number, description: string): Instruction => ({
    ...branch,
    mnemonic,
    opcode: branch.opcode | (mask << 4),
    opcodeMask: branch.opcodeMask | 0xf0,
    operands: branch.operands.slice(1),
    description,
  });
  return [
    ...CONDITIONS.map(([letters, mask, condition]) =>
      withMask(conditional.replace("?", letters), mask, `Branch on ${condition}`),
    ),
    withMask(always, 15, "Branch"),
    ...(never ? [withMask(never, 0, "No operation")] : []),
  ];
});

const RENAMED = Object.entries(SYNONYMS).map(([mnemonic, name]) => ({ ...(BASIC.get(name) as Instruction), mnemonic }));

/** Every name that the assembler knows for a machine instruction. */
export const MNEMONICS: ReadonlyMap<string, Instruction> = new Map(
  [...INSTRUCTIONS, ...EXTENDED, ...RENAMED].map((instruction) => [instruction.mnemonic, instruction]),
);

export function isExtendedMnemonic(instruction: Instruction): boolean {
  return EXTENDED.includes(instruction);
}
