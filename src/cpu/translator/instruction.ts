import { upperDisplacement } from "../interpreter.ts";
import { ADDRESS_MASK } from "../memory.ts";
import type { Operation } from "../operations.ts";
import type { Condition } from "./condition.ts";
import { type Assumptions, Emitter } from "./emitter.ts";
import { fetchable } from "./field.ts";
import type { Frame } from "./frame.ts";
import { BRANCHING } from "./templates/branching.ts";
import { CHARACTERS } from "./templates/characters.ts";
import { DECIMAL } from "./templates/decimal.ts";
import { FLOATING_POINT } from "./templates/floating-point.ts";
import { GENERAL } from "./templates/general.ts";
import { merge } from "./templates/template.ts";
import { type Code, i32 } from "./wasm.ts";

const TEMPLATES = merge([GENERAL, BRANCHING, CHARACTERS, DECIMAL, FLOATING_POINT]);

/** An instruction as it stood in storage when it was translated. */
export interface Decoded {
  readonly address: number;
  readonly length: number;
  readonly operation: Operation;
  /** For the subject of an EX, as the EX last modified it. */
  readonly head: number;
  readonly tail: number;
  readonly secondByte: number;
  /** The program keeps changing the second byte, so the code reads that from storage. */
  readonly patched: boolean;
  /** For an EX, what it was last seen to execute. */
  readonly subject?: Decoded;
  readonly guesses: readonly Guess[];
}

/** A base register that is expected to hold an address. Once that is checked, its operands have constant addresses. */
export interface Guess {
  readonly register: number;
  readonly value: number;
}

/** The bits of the second byte that a template can take at run time: a length, an immediate byte or a branch mask. */
function variableBits({ format, instruction }: Operation): number {
  if (format === "SS" || format === "SI") return 0xff;
  return instruction.operands[0]?.kind === "mask" ? 0xf0 : 0;
}

function secondByteOf(e: Emitter, { address, secondByte, patched }: Decoded): Code {
  return patched ? e.word(fetchable(e, address + 1, 1).byte()) : secondByte;
}

function emitOperation(e: Emitter, decoded: Decoded, secondByte: Code): void {
  const { operation, head, tail, subject } = decoded;
  const mnemonic = operation.instruction.actsAs;
  const [left, right] = [(head >> 4) & 15, head & 15];
  const fixedBits = 0xff ^ variableBits(operation);
  if (fixedBits !== 0) e.declineIf(i32.ne(i32.and(secondByte, fixedBits), head & fixedBits));
  e.mask = i32.shrUnsigned(secondByte, 4);

  const near = (index = 0): Code => {
    const address = e.address(tail >> 16, index, operation.format.endsWith("Y") ? upperDisplacement(tail) : 0);
    if (operation.alignmentMask !== 0) e.declineIf(i32.and(address, operation.alignmentMask));
    return address;
  };
  const decline = (): void => e.decline();
  if (subject) {
    e.declineIf(i32.ne(near(right), subject.address));
    const modifier = left === 0 ? 0 : i32.and(e.gpr(left), 0xff);
    emitOperation(e, subject, e.word(i32.or(secondByteOf(e, subject), modifier)));
    return;
  }
  switch (operation.format) {
    case "RR":
      (TEMPLATES.RR[mnemonic] ?? decline)(e, left, right);
      break;
    case "RRE":
      (TEMPLATES.RR[mnemonic] ?? decline)(e, (tail >> 20) & 15, (tail >> 16) & 15);
      break;
    case "RX":
    case "RXY":
      (TEMPLATES.RX[mnemonic] ?? decline)(e, left, near(right), 0);
      break;
    case "RI":
      (TEMPLATES.RX[mnemonic] ?? decline)(e, left, tail >> 16, 0);
      break;
    case "RSI":
    case "RIL": {
      const halfwords = operation.format === "RSI" ? tail >> 16 : tail;
      (TEMPLATES.RX[mnemonic] ?? decline)(e, left, (decoded.address + 2 * halfwords) & ADDRESS_MASK, right);
      break;
    }
    case "RS":
    case "RSY":
      (TEMPLATES.RX[mnemonic] ?? decline)(e, left, near(), right);
      break;
    case "SI":
    case "SIY":
      (TEMPLATES.SI[mnemonic] ?? decline)(e, near(), secondByte);
      break;
    case "SS":
      (TEMPLATES.SS[mnemonic] ?? decline)(e, near(), e.address(tail), e.word(i32.add(secondByte, 1)));
      break;
    case "SS2":
      (TEMPLATES.SS2[mnemonic] ?? decline)(e, near(), e.address(tail), left + 1, right + 1);
      break;
    default:
      decline();
  }
}

/** Translates one instruction, given the condition code and the constant base registers before it. The emitter holds the outcome. */
export function translateInstruction(
  decoded: Decoded,
  frame: Frame,
  assumptions: Assumptions,
  before: Condition,
  constants: Map<number, number>,
): Emitter {
  const { address, length } = decoded;
  const link = (length << 29) | (assumptions.programMask << 24) | (address + length);
  const e = new Emitter(frame, assumptions, before, link, constants);
  for (const { register, value } of decoded.guesses) e.expectBase(register, value);
  emitOperation(e, decoded, secondByteOf(e, decoded));
  return e;
}
