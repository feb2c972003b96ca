/**
 * How the processor takes an instruction apart. SS has one length and SS2 two; XIO is ASSIST's address and length.
 * A Y marks a long displacement. RI has an immediate halfword, RSI a relative address and RIL a long one.
 */
export type Format =
  "RR" | "RX" | "RS" | "SI" | "S" | "SS" | "SS2" | "XIO" | "RXY" | "RSY" | "SIY" | "RI" | "RSI" | "RIL" | "RRE";

/** A pair starts at an even register; floating-point registers are 0, 2, 4 and 6, and extended ones 0 and 4. */
export type RegisterUse = "general" | "pair" | "float" | "extended";

/** Where a value goes in the instruction, in bits from its start. */
export interface BitField {
  readonly at: number;
  readonly bits: number;
}

export interface AddressOperand {
  readonly kind: "address";
  /** The base register; the displacement follows it. */
  readonly base: BitField;
  readonly displacement: BitField;
  /** The signed upper part of a long displacement. */
  readonly high?: BitField;
  readonly index?: BitField;
  /** The Model 20's XIO has a unit and a function where a length would be. */
  readonly unit?: BitField;
  readonly length?: BitField;
}

export type Operand =
  | { readonly kind: "register"; readonly use: RegisterUse; readonly field: BitField }
  | { readonly kind: "mask" | "immediate" | "relative"; readonly field: BitField }
  | { readonly kind: "count"; readonly base: BitField; readonly displacement: BitField }
  | AddressOperand;

export interface Shape {
  readonly format: Format;
  /** In the order that the assembler takes them. */
  readonly operands: readonly Operand[];
  /** The bits of the first halfword that name the operation. */
  readonly opcodeMask: number;
}

/** The bits that must be zero in the number of a register. */
export const FORBIDDEN_REGISTER_BITS: Readonly<Record<RegisterUse, number>> = {
  general: 0b0000,
  pair: 0b0001,
  float: 0b1001,
  extended: 0b1011,
};

const FIRST: BitField = { at: 8, bits: 4 };
const SECOND: BitField = { at: 12, bits: 4 };
const BYTE: BitField = { at: 8, bits: 8 };
const HALFWORD: BitField = { at: 16, bits: 16 };
const WORD: BitField = { at: 16, bits: 32 };
const HIGH: BitField = { at: 32, bits: 8 };
const NEAR = { base: { at: 16, bits: 4 }, displacement: { at: 20, bits: 12 } };
const FAR = { base: { at: 32, bits: 4 }, displacement: { at: 36, bits: 12 } };

const register = (use: RegisterUse, field: BitField): Operand => ({ kind: "register", use, field });
const mask = (field: BitField): Operand => ({ kind: "mask", field });
const immediate = (field: BitField): Operand => ({ kind: "immediate", field });
const relative = (field: BitField): Operand => ({ kind: "relative", field });
const address: Operand = { kind: "address", ...NEAR };
const indexed: Operand = { ...address, index: SECOND };

const shape = (format: Format, operands: Operand[], opcodeMask = 0xff00): Shape => ({ format, operands, opcodeMask });
const rr = (first: RegisterUse, second = first): Shape =>
  shape("RR", [register(first, FIRST), register(second, SECOND)]);
const rx = (first: RegisterUse): Shape => shape("RX", [register(first, FIRST), indexed]);
const rs = (use: RegisterUse): Shape => shape("RS", [register(use, FIRST), register(use, SECOND), address]);
const shift = (use: RegisterUse): Shape => shape("RS", [register(use, FIRST), address]);

export const SHAPES = {
  RR: rr("general"),
  RR_ONE: shape("RR", [register("general", FIRST)]),
  RR_PAIR: rr("pair", "general"),
  RR_PAIRS: rr("pair"),
  RR_MASK: shape("RR", [mask(FIRST), register("general", SECOND)]),
  RR_NUMBER: shape("RR", [immediate(BYTE)]),
  RR_FLOAT: rr("float"),
  RR_EXTENDED: rr("extended"),
  RR_TO_EXTENDED: rr("extended", "float"),
  RR_FROM_EXTENDED: rr("float", "extended"),
  RX: rx("general"),
  RX_PAIR: rx("pair"),
  RX_MASK: shape("RX", [mask(FIRST), indexed]),
  RX_FLOAT: rx("float"),
  RX_EXTENDED: rx("extended"),
  RS: rs("general"),
  RS_PAIRS: rs("pair"),
  RS_MASK: shape("RS", [register("general", FIRST), mask(SECOND), address]),
  SHIFT: shift("general"),
  SHIFT_PAIR: shift("pair"),
  SI: shape("SI", [address, immediate(BYTE)]),
  S: shape("S", [address]),
  S_IO: shape("S", [address], 0xff01),
  S_B2: shape("S", [address], 0xffff),
  S_BARE: shape("S", [], 0xffff),
  SS: shape("SS", [
    { ...address, length: BYTE },
    { kind: "address", ...FAR },
  ]),
  SS2: shape("SS2", [
    { ...address, length: FIRST },
    { kind: "address", ...FAR, length: SECOND },
  ]),
  SS_ROUND: shape("SS2", [{ ...address, length: FIRST }, { kind: "address", ...FAR }, immediate(SECOND)]),
  XIO: shape("XIO", [indexed, { kind: "count", ...FAR }], 0xffe0),
  XIO_BARE: shape("XIO", []),
  SS_ONE: shape("SS2", [{ ...address, length: FIRST }]),
  SS_UNIT: shape("SS", [
    { ...address, unit: BYTE },
    { kind: "address", ...FAR },
  ]),
  RI: shape("RI", [register("general", FIRST), immediate(HALFWORD)], 0xff0f),
  RELATIVE: shape("RSI", [register("general", FIRST), relative(HALFWORD)], 0xff0f),
  RELATIVE_MASK: shape("RSI", [mask(FIRST), relative(HALFWORD)], 0xff0f),
  RELATIVE_INDEX: shape("RSI", [register("general", FIRST), register("general", SECOND), relative(HALFWORD)]),
  RELATIVE_LONG: shape("RIL", [register("general", FIRST), relative(WORD)], 0xff0f),
  RELATIVE_LONG_MASK: shape("RIL", [mask(FIRST), relative(WORD)], 0xff0f),
  RRE: shape("RRE", [register("general", { at: 24, bits: 4 }), register("general", { at: 28, bits: 4 })], 0xffff),
  E: shape("RR", [], 0xffff),
  RRE_ONE: shape("RRE", [register("general", { at: 24, bits: 4 })], 0xffff),
} as const;

export type ShapeName = keyof typeof SHAPES;

export function withLongDisplacement({ format, operands, opcodeMask }: Shape): Shape {
  const lengthened = operands.map((operand) => (operand.kind === "address" ? { high: HIGH, ...operand } : operand));
  return shape(`${format}Y` as Format, lengthened, opcodeMask);
}

/** The two leftmost bits of the operation code give the length, whether or not the operation exists. */
export function instructionLength(firstByte: number): number {
  return firstByte < 0x40 ? 2 : firstByte < 0xc0 ? 4 : 6;
}

export function readField(bytes: Uint8Array, { at, bits }: BitField): number {
  let value = 0;
  for (let nibble = at / 4; nibble < (at + bits) / 4; nibble++) {
    value = (value << 4) | ((bytes[nibble >> 1] >> (nibble & 1 ? 0 : 4)) & 15);
  }
  return value;
}

/** A long one has a sign. */
export function displacementIn(bytes: Uint8Array, { high, displacement }: AddressOperand): number {
  return (high ? (readField(bytes, high) << 24) >> 12 : 0) + readField(bytes, displacement);
}

export function writeField(bytes: Uint8Array, { at, bits }: BitField, value: number): void {
  for (let nibble = (at + bits) / 4 - 1, rest = value; nibble >= at / 4; nibble--, rest >>= 4) {
    bytes[nibble >> 1] |= (rest & 15) << (nibble & 1 ? 0 : 4);
  }
}
