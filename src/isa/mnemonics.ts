import { SYNONYMS } from "./later.ts";
import { INSTRUCTIONS, type Instruction, variantOf } from "./table.ts";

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

const BY_NAME = new Map<string, Instruction>();
const enter = (instruction: Instruction): unknown => BY_NAME.set(instruction.mnemonic, instruction);
INSTRUCTIONS.forEach(enter);

const EXTENDED = FAMILIES.flatMap(([name, conditional, always, never]) => {
  const branch = BY_NAME.get(name) as Instruction;
  const [opcodeMask, operands] = [branch.opcodeMask | 0xf0, branch.operands.slice(1)];
  const withMask = (mnemonic: string, mask: number, description: string): Instruction =>
    variantOf(branch, { mnemonic, opcode: branch.opcode | (mask << 4), opcodeMask, operands, description });
  return [
    ...CONDITIONS.map(([letters, mask, condition]) =>
      withMask(conditional.replace("?", letters), mask, `Branch on ${condition}`),
    ),
    withMask(always, 15, "Branch"),
    ...(never ? [withMask(never, 0, "No operation")] : []),
  ];
});

const RENAMED = Object.entries(SYNONYMS).map(([mnemonic, name]) =>
  variantOf(BY_NAME.get(name) as Instruction, { mnemonic }),
);

EXTENDED.forEach(enter);
RENAMED.forEach(enter);

/** Every name that the assembler knows for a machine instruction. */
export const MNEMONICS: ReadonlyMap<string, Instruction> = BY_NAME;

export function isExtendedMnemonic(instruction: Instruction): boolean {
  return EXTENDED.includes(instruction);
}
