import { hex, hexBytes } from "../text/format.ts";
import { type Operand, readField } from "./formats.ts";
import { INSTRUCTIONS } from "./table.ts";

function showOperand(bytes: Uint8Array, operand: Operand): string {
  switch (operand.kind) {
    case "register":
    case "mask":
      return String(readField(bytes, operand.field));
    case "immediate":
      return `X'${hex(readField(bytes, operand.field), operand.field.bits / 4)}'`;
    case "count": {
      const register = readField(bytes, operand.base);
      return register ? `(${register})` : String(readField(bytes, operand.displacement));
    }
    case "address": {
      const index = operand.index ? [readField(bytes, operand.index)] : [];
      const length = operand.length ? [readField(bytes, operand.length) + 1] : [];
      return `${readField(bytes, operand.displacement)}(${[...index, ...length, readField(bytes, operand.base)]})`;
    }
  }
}

/** Shows the bytes of one instruction as a statement that assembles to them. */
export function disassemble(bytes: Uint8Array): string {
  const halfword = (bytes[0] << 8) | bytes[1];
  const instruction = INSTRUCTIONS.find(({ opcode, opcodeMask }) => ((halfword ^ opcode) & opcodeMask) === 0);
  if (!instruction) return `DC X'${hexBytes(bytes)}'`;
  return `${instruction.mnemonic} ${instruction.operands.map((operand) => showOperand(bytes, operand))}`.trimEnd();
}
