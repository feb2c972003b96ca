/** Hexadecimal floating-point arithmetic, the same for every precision. Exceptions are left to the instructions. */

/** The number of hexadecimal digits in the fraction: short, long or extended. */
export type Precision = 6 | 14 | 28;
export const SHORT = 6;
export const LONG = 14;
export const EXTENDED = 28;

export interface HexFloat {
  readonly negative: boolean;
  /** The exponent plus 64. An intermediate result may lie outside 0 to 127. */
  readonly characteristic: number;
  readonly fraction: bigint;
}

export const TRUE_ZERO: HexFloat = { negative: false, characteristic: 0, fraction: 0n };

const left = (fraction: bigint, digits: number): bigint => fraction << BigInt(4 * digits);
const right = (fraction: bigint, digits: number): bigint => fraction >> BigInt(4 * digits);

/** Makes a fraction of `digits` digits into one of `wanted` digits: with zeros, or by truncation. */
export function resize(value: HexFloat, digits: number, wanted: number): HexFloat {
  return { ...value, fraction: left(value.fraction, wanted - digits) };
}

export function normalize(value: HexFloat, digits: number): HexFloat {
  if (value.fraction === 0n) return value;
  const zeros = digits - value.fraction.toString(16).length;
  return { ...value, characteristic: value.characteristic - zeros, fraction: left(value.fraction, zeros) };
}

/** A carry out of the fraction shifts it right one digit. */
function absorbCarry(value: HexFloat, digits: number): HexFloat {
  if (right(value.fraction, digits) === 0n) return value;
  return { ...value, characteristic: value.characteristic + 1, fraction: right(value.fraction, 1) };
}

/** The sum before normalization, with one guard digit. */
export function intermediateSum(first: HexFloat, second: HexFloat, digits: number): HexFloat {
  const characteristic = Math.max(first.characteristic, second.characteristic);
  const align = (operand: HexFloat): bigint => {
    const fraction = right(left(operand.fraction, 1), characteristic - operand.characteristic);
    return operand.negative ? -fraction : fraction;
  };
  const sum = align(first) + align(second);
  return absorbCarry({ negative: sum < 0n, characteristic, fraction: sum < 0n ? -sum : sum }, digits + 1);
}

/** The exact product, normalized, with twice the digits. */
export function product(first: HexFloat, second: HexFloat, digits: number): HexFloat {
  const negative = first.negative !== second.negative;
  const characteristic = first.characteristic + second.characteristic - 64;
  return normalize({ negative, characteristic, fraction: first.fraction * second.fraction }, 2 * digits);
}

export function quotient(first: HexFloat, second: HexFloat, digits: number): HexFloat {
  const [dividend, divisor] = [normalize(first, digits), normalize(second, digits)];
  const negative = dividend.negative !== divisor.negative;
  const characteristic = dividend.characteristic - divisor.characteristic + 64;
  return absorbCarry(
    { negative, characteristic, fraction: left(dividend.fraction, digits) / divisor.fraction },
    digits,
  );
}

export function half(value: HexFloat, digits: number): HexFloat {
  return resize(normalize({ ...value, fraction: left(value.fraction, 1) >> 1n }, digits + 1), digits + 1, digits);
}

export function rounded(value: HexFloat, digits: number, wanted: number): HexFloat {
  return absorbCarry({ ...value, fraction: right(right(value.fraction, digits - wanted - 1) + 8n, 1) }, wanted);
}

/** Reads the long format. */
export function fromDoubleword(bits: bigint): HexFloat {
  const top = Number(bits >> 56n);
  return { negative: top > 127, characteristic: top & 127, fraction: BigInt.asUintN(56, bits) };
}

/** Writes the long format. The characteristic wraps round, as it does after exponent overflow and underflow. */
export function toDoubleword({ negative, characteristic, fraction }: HexFloat): bigint {
  return (BigInt((negative ? 128 : 0) | (characteristic & 127)) << 56n) | BigInt.asUintN(56, fraction);
}

/**
 * Writes the extended format: the low half repeats the sign, with a characteristic 14 less.
 * Only a result that is made a true zero has zeros there; one that keeps a characteristic of zero does not.
 */
export function toDoublewords(value: HexFloat): [high: bigint, low: bigint] {
  if (value === TRUE_ZERO) return [0n, 0n];
  return [
    toDoubleword(resize(value, EXTENDED, LONG)),
    toDoubleword({ ...value, characteristic: value.characteristic - LONG }),
  ];
}
