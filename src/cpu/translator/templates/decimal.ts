import { lengthsSuitMultiplying } from "../../instructions/decimal.ts";
import { digitsIn, PLUS, POWERS_OF_TEN } from "../../instructions/packed.ts";
import { known, wideSignedOrder } from "../condition.ts";
import type { Emitter } from "../emitter.ts";
import { type Field, fetchable, storable } from "../field.ts";
import { type Code, choose, i32, i64 } from "../wasm.ts";
import { addDigits, hasInvalidDigit, subtractDigits, toBinary, toDigits } from "./bcd.ts";
import type { Ss2Template, Templates } from "./template.ts";

/** A field may be longer, but a value with more digits than this is declined. */
const MOST_DIGITS = 15;
/** A bit for each of the sign codes B and D. */
const MINUS_SIGNS = 0b0010_1000_0000_0000;

interface Decimal {
  readonly digits: Code;
  /** 1 or 0. */
  readonly negative: Code;
}

function read(e: Emitter, field: Field, length: number): Decimal {
  if (length > 8) e.declineIf(i64.ne(field.number(length - 8, 8), 0n));
  const bits = e.wide(field.number(Math.min(length, 8)));
  const sign = e.word(i32.and(i32.low(bits), 15));
  const digits = e.wide(i64.shrUnsigned(bits, 4n));
  e.declineIf(i32.or(i32.lt(sign, 0xa), hasInvalidDigit(digits)));
  return { digits, negative: e.word(i32.and(i32.shrUnsigned(MINUS_SIGNS, sign), 1)) };
}

function fetch(e: Emitter, address: Code, length: number): Decimal {
  return read(e, fetchable(e, address, length), length);
}

function write(e: Emitter, field: Field, length: number, { digits, negative }: Decimal, right = 0): void {
  const bits = e.wide(i64.or(i64.shl(digits, 4n), i64.unsigned(i32.add(PLUS, negative))));
  e.emit(field.storeNumber(length, bits, right));
}

const capacity = (length: number): number => Math.min(digitsIn(length), MOST_DIGITS);

function declineIfLongerThan(e: Emitter, digits: Code, count: number): void {
  e.declineIf(i64.ne(i64.shrUnsigned(digits, BigInt(4 * Math.max(count, 0))), 0n));
}

/** Works for digits as it does for binary: either orders as its number does. */
const withSign = (magnitude: Code, negative: Code): Code => choose(negative, i64.sub(0n, magnitude), magnitude);

function setResult(e: Emitter, field: Field, length: number, result: Decimal): void {
  declineIfLongerThan(e, result.digits, capacity(length));
  write(e, field, length, { digits: result.digits, negative: i32.and(result.negative, i64.ne(result.digits, 0n)) });
  e.setWideCondition(wideSignedOrder, withSign(result.digits, result.negative));
}

function addOrSubtract(subtracting: number): Ss2Template {
  return (e, first, second, length1, length2) => {
    const field = storable(e, first, length1);
    const [a, b] = [read(e, field, length1), fetch(e, second, length2)];
    const [digits, negative] = [e.wide(0n), e.variable(a.negative)];
    const difference = (): void => {
      const flips = e.word(i64.lt(a.digits, b.digits));
      const [larger, smaller] = [e.wide(choose(flips, b.digits, a.digits)), e.wide(choose(flips, a.digits, b.digits))];
      e.assign(digits, subtractDigits(e, larger, smaller));
      e.assign(negative, i32.xor(negative, flips));
    };
    const signsDiffer = i32.xor(a.negative, i32.xor(b.negative, subtracting));
    e.when(signsDiffer, difference, () => e.assign(digits, addDigits(e, a.digits, b.digits)));
    setResult(e, field, length1, { digits, negative });
  };
}

const multiply: Ss2Template = (e, first, second, length1, length2) => {
  const field = storable(e, first, length1);
  const [a, b] = [read(e, field, length1), fetch(e, second, length2)];
  declineIfLongerThan(e, a.digits, capacity(length1 - length2));
  const [x, y] = [toBinary(e, a.digits, capacity(length1 - length2)), toBinary(e, b.digits, capacity(length2))];
  const product = e.wide(i64.mul(x, y));
  if (length1 > 8) {
    const mayWrap = i64.lt(i64.add(i64.leadingZeros(x), i64.leadingZeros(y)), 64n);
    e.declineIf(i32.or(mayWrap, i64.gtUnsigned(product, POWERS_OF_TEN[MOST_DIGITS] - 1n)));
  }
  write(e, field, length1, { digits: toDigits(e, product), negative: i32.xor(a.negative, b.negative) });
};

const divide: Ss2Template = (e, first, second, length1, length2) => {
  const field = storable(e, first, length1);
  const [a, b] = [read(e, field, length1), fetch(e, second, length2)];
  e.declineIf(i64.isZero(b.digits));
  const [x, y] = [toBinary(e, a.digits, capacity(length1)), toBinary(e, b.digits, capacity(length2))];
  const quotient = e.wide(i64.divUnsigned(x, y));
  const digits = toDigits(e, quotient);
  declineIfLongerThan(e, digits, capacity(length1 - length2));
  write(e, field, length1 - length2, { digits, negative: i32.xor(a.negative, b.negative) }, length2);
  write(e, field, length2, { digits: toDigits(e, i64.sub(x, i64.mul(quotient, y))), negative: a.negative });
};

function ifLengthsSuit(template: Ss2Template): Ss2Template {
  return (e, first, second, length1, length2) =>
    lengthsSuitMultiplying(length1, length2) ? template(e, first, second, length1, length2) : e.decline();
}

const shiftAndRound: Ss2Template = (e, first, shift, length1, length2) => {
  const rounding = BigInt(length2 - 1);
  const places = e.word(i32.shr(i32.shl(shift, 26), 26));
  e.declineIf(i32.or(Number(rounding > 9), i32.gtUnsigned(i32.add(places, MOST_DIGITS), 2 * MOST_DIGITS)));
  const field = storable(e, first, length1);
  const { digits: before, negative } = read(e, field, length1);
  const digits = e.wide(0n);
  const bits = (count: Code): Code => i64.unsigned(i32.shl(count, 2));
  const left = (): void => {
    e.declineIf(i64.ne(i64.shrUnsigned(e.assign(digits, i64.shl(before, bits(places))), bits(places)), before));
  };
  const right = (): void => {
    const withLastLost = e.wide(i64.shrUnsigned(before, bits(i32.sub(-1, places))));
    e.assign(digits, i64.shrUnsigned(addDigits(e, withLastLost, rounding), 4n));
  };
  e.when(i32.lt(places, 0), right, left);
  setResult(e, field, length1, { digits, negative });
};

const swapNibbles = (byte: Code): Code => i32.or(i32.shl(byte, 4), i32.shrUnsigned(byte, 4));

/** As in the interpreter, the bytes go one at a time from the right, so that overlapping operands come out right. */
function rightToLeft(convert: (e: Emitter, nextByte: () => Code, last: Code) => (i: number) => Code): Ss2Template {
  return (e, first, second, length1, length2) => {
    const [to, from] = [storable(e, first, length1), fetchable(e, second, length2)];
    let done = 0;
    const resultByte = convert(e, () => (done < length2 ? e.word(from.byte(done++)) : 0), to.byte());
    for (let i = 0; i < length1; i++) e.emit(to.store("i32", 1, resultByte(i), i));
  };
}

export const DECIMAL: Templates = {
  RX: {
    CVB(e, r1, address) {
      const { digits, negative } = fetch(e, address, 8);
      const value = e.wide(withSign(toBinary(e, digits, MOST_DIGITS), negative));
      e.declineIf(i64.ne(value, i64.signed(i32.low(value))));
      e.setGpr(r1, i32.low(value));
    },
    CVD(e, r1, address) {
      const negative = i32.lt(e.gpr(r1), 0);
      write(e, storable(e, address, 8), 8, {
        digits: toDigits(e, withSign(i64.signed(e.gpr(r1)), negative)),
        negative,
      });
    },
  },
  SS2: {
    AP: addOrSubtract(0),
    SP: addOrSubtract(1),
    MP: ifLengthsSuit(multiply),
    DP: ifLengthsSuit(divide),
    SRP: shiftAndRound,
    TP(e, first, _second, length) {
      const field = fetchable(e, first, length);
      const bits = e.wide(field.number(Math.min(length, 8)));
      const isUpperInvalid = length > 8 ? hasInvalidDigit(e.wide(field.number(length - 8, 8))) : 0;
      const digits = i32.or(hasInvalidDigit(e.wide(i64.shrUnsigned(bits, 4n))), isUpperInvalid);
      e.setCondition(known, i32.or(i32.lt(i32.and(i32.low(bits), 15), 0xa), i32.shl(digits, 1)));
    },
    ZAP(e, first, second, length1, length2) {
      setResult(e, storable(e, first, length1), length1, fetch(e, second, length2));
    },
    CP(e, first, second, length1, length2) {
      const [a, b] = [fetch(e, first, length1), fetch(e, second, length2)];
      e.setWideCondition(wideSignedOrder, withSign(a.digits, a.negative), withSign(b.digits, b.negative));
    },
    PACK: rightToLeft((_e, nextByte) => (i) => {
      return i === 0 ? swapNibbles(nextByte()) : i32.or(i32.and(nextByte(), 15), i32.shl(nextByte(), 4));
    }),
    UNPK: rightToLeft((_e, nextByte) => {
      let byte: Code = 0;
      return (i) => {
        if (i === 0) return swapNibbles(nextByte());
        byte = i & 1 ? nextByte() : i32.shrUnsigned(byte, 4);
        return i32.or(byte, 0xf0);
      };
    }),
    MVO: rightToLeft((e, nextByte, last) => {
      let carried = e.word(i32.and(last, 15));
      return () => {
        const byte = nextByte();
        const result = i32.or(i32.shl(byte, 4), carried);
        carried = i32.shrUnsigned(byte, 4);
        return result;
      };
    }),
  },
};
