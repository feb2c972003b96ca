/** The names that the Principles of Operation gives to an instruction's fields, such as R1, X2 and D2. */
import type { BitField, Operand } from "./formats.ts";
import { isExtendedMnemonic } from "./mnemonics.ts";
import type { Instruction } from "./table.ts";

type NamedField = readonly [name: string, field: BitField];

const LETTERS = { register: "R", mask: "M", immediate: "I", relative: "RI" } as const;

/** Operands are numbered by their part in the operation, which is not always their order. */
function operandNumbers(instruction: Instruction): number[] {
  const { format, operands } = instruction;
  if (format === "S" || isExtendedMnemonic(instruction)) return [2];
  return operands.length === 3 && format !== "SS2" ? [1, 3, 2] : [1, 2, 3];
}

/** In the order that they are written: for an address, the displacement and then what is in parentheses. */
function fieldsOf(operand: Operand, number: number, { format }: Instruction): NamedField[] {
  if ("field" in operand) return [[LETTERS[operand.kind] + number, operand.field]];
  const fields: NamedField[] = [[`D${number}`, operand.displacement]];
  if (operand.kind === "address") {
    if (operand.index) fields.push([`X${number}`, operand.index]);
    if (operand.length) fields.push([format === "SS" ? "L" : `L${number}`, operand.length]);
    if (operand.unit) fields.push(["UF", operand.unit]);
  }
  return [...fields, [`B${number}`, operand.base]];
}

export function namedFields(instruction: Instruction): NamedField[] {
  const numbers = operandNumbers(instruction);
  return instruction.operands.flatMap((operand, i) => {
    const fields = fieldsOf(operand, numbers[i], instruction);
    if (operand.kind === "address" && operand.high) fields.push([`DH${numbers[i]}`, operand.high]);
    return fields;
  });
}

/** Such as `L R1,D2(X2,B2)`. */
export function writtenForm(instruction: Instruction): string {
  const numbers = operandNumbers(instruction);
  const operands = instruction.operands.map((operand, i) => {
    if (operand.kind === "count") return "LENGTH";
    if (operand.kind === "relative") return "LABEL";
    const [first, ...rest] = fieldsOf(operand, numbers[i], instruction).map(([name]) => name);
    return rest.length > 0 ? `${first}(${rest.join(",")})` : first;
  });
  return `${instruction.mnemonic} ${operands.join(",")}`.trim();
}
