/** Short and long floating point. A short operand is a long one whose right half is zero. */
import { ProgramMask } from "../../exceptions.ts";
import { wideSignedOrder } from "../condition.ts";
import type { Emitter } from "../emitter.ts";
import { fetchable, storable } from "../field.ts";
import { type Code, choose, i64 } from "../wasm.ts";
import { merge, type Templates } from "./template.ts";

const SIGN = 1n << 63n;
const FRACTION = (1n << 56n) - 1n;
const RIGHT_HALF = (1n << 32n) - 1n;

const fractionOf = (bits: Code): Code => i64.and(bits, FRACTION);
const characteristicOf = (bits: Code): Code => i64.and(i64.shrUnsigned(bits, 56n), 127n);
/** The fraction with a guard digit. */
const guarded = (bits: Code): Code => i64.shl(fractionOf(bits), 4n);

/** Negates `value` if `bits` is negative. */
function withSignOf(bits: Code, value: Code): Code {
  const ones = i64.shr(bits, 63n);
  return i64.sub(i64.xor(value, ones), ones);
}

function register(e: Emitter, r: Code, short: boolean): Code {
  return e.wide(short ? i64.and(e.fpr(r), ~RIGHT_HALF) : e.fpr(r));
}

function setRegister(e: Emitter, r: Code, short: boolean, bits: Code): void {
  e.setFpr(r, short ? i64.or(i64.and(bits, ~RIGHT_HALF), i64.and(e.fpr(r), RIGHT_HALF)) : bits);
}

/** `fraction` has a guard digit, and may have carried into the digit above it. An exponent out of range is declined. */
function normalized(e: Emitter, signSource: Code, characteristic: Code, fraction: Code): Code {
  const result = e.wide(0n);
  e.when(i64.ne(fraction, 0n), () => {
    const shift = e.wide(i64.and(i64.leadingZeros(fraction), 60n));
    const final = e.wide(i64.sub(i64.add(characteristic, 1n), i64.shrUnsigned(shift, 2n)));
    e.declineIf(i64.gtUnsigned(final, 127n));
    const top = i64.or(i64.and(signSource, SIGN), i64.shl(final, 56n));
    e.assign(result, i64.or(top, i64.shrUnsigned(i64.shl(fraction, shift), 8n)));
  });
  return result;
}

function intermediateSum(e: Emitter, a: Code, b: Code, short: boolean): { characteristic: Code; sum: Code } {
  const [ofA, ofB] = [e.wide(characteristicOf(a)), e.wide(characteristicOf(b))];
  const characteristic = e.wide(choose(i64.gt(ofA, ofB), ofA, ofB));
  const align = (bits: Code, own: Code): Code => {
    const digits = e.wide(i64.sub(characteristic, own));
    const shifted = i64.shrUnsigned(guarded(bits), i64.shl(choose(i64.lt(digits, 15n), digits, 15n), 2n));
    return withSignOf(bits, short ? i64.and(shifted, ~RIGHT_HALF) : shifted);
  };
  return { characteristic, sum: e.wide(i64.add(align(a, ofA), align(b, ofB))) };
}

/** What an instruction does with its first operand's register and the value of its second operand. */
type Action = (e: Emitter, r1: Code, second: Code, short: boolean) => void;

const add: Action = (e, r1, second, short) => {
  const { characteristic, sum } = intermediateSum(e, register(e, r1, short), second, short);
  e.declineIfEnabled(ProgramMask.significance, i64.isZero(sum));
  setRegister(e, r1, short, normalized(e, sum, characteristic, e.wide(withSignOf(sum, sum))));
  e.setWideCondition(wideSignedOrder, sum);
};

const negated = (bits: Code): Code => i64.xor(bits, SIGN);

const compare: Action = (e, r1, second, short) => {
  e.setWideCondition(wideSignedOrder, intermediateSum(e, register(e, r1, short), negated(second), short).sum);
};

/** The fraction of an operand that is normalized or zero. Any other is declined. */
function normalFraction(e: Emitter, bits: Code): Code {
  const fraction = e.wide(fractionOf(bits));
  e.declineIf(i64.ltUnsigned(i64.sub(fraction, 1n), (1n << 52n) - 1n));
  return fraction;
}

const multiply: Action = (e, r1, second, short) => {
  const first = register(e, r1, short);
  const halves = (fraction: Code): Code[] => [i64.shrUnsigned(fraction, 28n), i64.and(fraction, (1n << 28n) - 1n)];
  const [[a1, a0], [b1, b0]] = [halves(normalFraction(e, first)), halves(normalFraction(e, second))];
  const middle = i64.add(i64.add(i64.mul(a1, b0), i64.mul(a0, b1)), i64.shrUnsigned(i64.mul(a0, b0), 28n));
  const product = e.wide(i64.add(i64.shl(i64.mul(a1, b1), 4n), i64.shrUnsigned(middle, 24n)));
  const characteristic = i64.sub(i64.add(characteristicOf(first), characteristicOf(second)), 64n);
  e.setFpr(r1, normalized(e, i64.xor(first, second), characteristic, product));
};

/** Long division, a byte at a time: the remainder has just that much room. */
const divide: Action = (e, r1, second, short) => {
  const first = register(e, r1, short);
  const [remainder, divisor] = [e.wide(normalFraction(e, first)), normalFraction(e, second)];
  e.declineIf(i64.isZero(divisor));
  const [quotient, part] = [e.wide(0n), e.wide(0n)];
  const bytes = short ? 3 : 7;
  for (let i = 0; i < bytes; i++) {
    e.assign(part, i64.divUnsigned(e.assign(remainder, i64.shl(remainder, 8n)), divisor));
    e.assign(remainder, i64.sub(remainder, i64.mul(part, divisor)));
    e.assign(quotient, i64.add(i64.shl(quotient, 8n), part));
  }
  e.assign(quotient, i64.shl(quotient, BigInt(60 - 8 * bytes)));
  const characteristic = i64.add(i64.sub(characteristicOf(first), characteristicOf(second)), 64n);
  setRegister(e, r1, short, normalized(e, i64.xor(first, second), characteristic, quotient));
};

const halve: Action = (e, r1, second, short) => {
  const half = e.wide(i64.shrUnsigned(guarded(second), 1n));
  setRegister(e, r1, short, normalized(e, second, characteristicOf(second), half));
};

function loadAndTest(change: (bits: Code) => Code): Action {
  return (e, r1, second, short) => {
    const bits = e.wide(change(second));
    setRegister(e, r1, short, bits);
    e.setWideCondition(wideSignedOrder, withSignOf(bits, fractionOf(bits)));
  };
}

const ACTIONS: Readonly<Record<string, Action>> = {
  A: add,
  S: (e, r1, second, short) => add(e, r1, negated(second), short),
  C: compare,
  M: multiply,
  D: divide,
  H: halve,
  L: (e, r1, second, short) => setRegister(e, r1, short, second),
  LT: loadAndTest((bits) => bits),
  LC: loadAndTest(negated),
  LP: loadAndTest((bits) => i64.and(bits, ~SIGN)),
  LN: loadAndTest((bits) => i64.or(bits, SIGN)),
};

/** A mnemonic is its action's letters, then E for short or D for long, then R in the RR format. */
function forms([stem, action]: [string, Action]): Templates {
  return {
    RR: {
      [`${stem}ER`]: (e, r1, r2) => action(e, r1, register(e, r2, true), true),
      [`${stem}DR`]: (e, r1, r2) => action(e, r1, register(e, r2, false), false),
    },
    RX: {
      [`${stem}E`]: (e, r1, address) => action(e, r1, e.wide(i64.shl(fetchable(e, address, 4).number(4), 32n)), true),
      [`${stem}D`]: (e, r1, address) => action(e, r1, e.wide(fetchable(e, address, 8).number(8)), false),
    },
  };
}

const STORES: Templates = {
  RX: {
    STE: (e, r1, address) => e.emit(storable(e, address, 4).storeNumber(4, i64.shrUnsigned(e.fpr(r1), 32n))),
    STD: (e, r1, address) => e.emit(storable(e, address, 8).storeNumber(8, e.fpr(r1))),
  },
};

export const FLOATING_POINT: Templates = merge([...Object.entries(ACTIONS).map(forms), STORES]);
