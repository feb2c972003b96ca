import {
  ADDRESS_MASK,
  BLOCK_SHIFT,
  FETCH_PROTECTED,
  LINE_SHIFT,
  LOOKASIDE_BIAS,
  Offset,
  summaryOffset,
} from "../memory.ts";
import type { Emitter } from "./emitter.ts";
import { type Code, choose, i32, i64, least, load, store, type ValueType, type Width, when } from "./wasm.ts";

const LONGEST_UNROLLED = 64;
export const LONGEST_OPERAND = 256;
const WIDTHS = [8, 4, 2, 1] as const;

/**
 * A storage operand that has passed its access checks. Storage lies back to front in memory, so a piece of the
 * operand is named by how many of its bytes lie to the *right* of the piece.
 */
export class Field {
  constructor(
    readonly position: Code,
    readonly offset: number = Offset.storage,
  ) {}

  load(type: ValueType, width: Width, right: Code = 0): Code {
    const { position, offset } = this.without(right);
    return load(type, width, position, offset);
  }

  store(type: ValueType, width: Width, value: Code, right: Code = 0): Code {
    const { position, offset } = this.without(right);
    return store(type, width, position, value, offset);
  }

  byte(right: Code = 0): Code {
    return this.load("i32", 1, right);
  }

  /** The same field, less so many bytes at its right. */
  without(right: Code): Field {
    if (typeof right !== "number") return new Field(i32.add(this.position, right), this.offset);
    return right === 0 ? this : new Field(this.position, this.offset + right);
  }

  /** Up to eight bytes, as an i64. */
  number(length: Code, right = 0): Code {
    if (typeof length !== "number") return i64.and(this.load("i64", 8, right), lowBytes(length));
    if (length === 0) return 0n;
    const parts = split(length).map(({ width, right: at }) =>
      i64.shl(this.load("i64", width, right + at), BigInt(8 * at)),
    );
    return parts.reduce((whole, part) => i64.or(whole, part));
  }

  /** Up to sixteen bytes, as two. */
  longNumber(length: Code): [upper: Code, lower: Code] {
    return [this.number(i32.sub(length, least(length, 8)), 8), this.number(least(length, 8))];
  }

  storeLongNumber(length: Code, upper: Code, lower: Code): Code {
    const rest = i32.sub(length, least(length, 8));
    return [this.storeNumber(least(length, 8), lower), when(rest, this.storeNumber(rest, upper, 8))];
  }

  /** Stores up to eight of the low bytes of an i64. */
  storeNumber(length: Code, value: Code, right = 0): Code {
    if (typeof length === "number") {
      return split(length).map(({ width, right: at }) =>
        this.store("i64", width, i64.shrUnsigned(value, BigInt(8 * at)), right + at),
      );
    }
    const old = this.load("i64", 8, right);
    return this.store("i64", 8, i64.xor(old, i64.and(i64.xor(old, value), lowBytes(length))), right);
  }
}

/** For an instruction in a fold. If it is branched round, it stores what was there. */
class GuardedField extends Field {
  constructor(
    position: Code,
    offset: number,
    private readonly guard: Code,
  ) {
    super(position, offset);
  }

  override store(type: ValueType, width: Width, value: Code, right: Code = 0): Code {
    return super.store(type, width, choose(this.guard, value, this.load(type, width, right)), right);
  }
}

/** A mask for from none to eight bytes. It takes two shifts, since one of 64 places would be one of none. */
function lowBytes(length: Code): Code {
  const half = i64.unsigned(i32.shl(length, 2));
  return i64.sub(i64.shl(i64.shl(1n, half), half), 1n);
}

export const SCRATCH = new Field(0, Offset.scratch);

/** Up to eight bytes, at the same place in any field of one length. */
interface Piece {
  readonly isLast: boolean;
  load(field: Field): Code;
  store(field: Field, value: Code): Code;
}

interface WholePiece<Right> extends Piece {
  readonly width: Width;
  readonly right: Right;
}

function wholePiece<Right extends Code>(width: Width, right: Right): WholePiece<Right> {
  return {
    width,
    right,
    isLast: right === 0,
    load: (field) => field.load("i64", width, right),
    store: (field, value) => field.store("i64", width, value, right),
  };
}

function cut(length: number): WholePiece<number>[] {
  const width = WIDTHS.find((each) => each <= length);
  return width ? [wholePiece(width, length - width), ...cut(length - width)] : [];
}

const CUTS: (readonly WholePiece<number>[])[] = [];

/** Cuts a length into the fewest pieces, from the left. */
function split(length: number): readonly WholePiece<number>[] {
  CUTS[length] ??= cut(length);
  return CUTS[length];
}

/** The last bytes, at the left of an i64. A load is quickest where it matches the last store, and fields agree at the left. */
function lastPiece(e: Emitter, size: Code): Piece {
  const mask = e.wide(i64.shl(-1n, i64.unsigned(i32.sub(64, i32.shl(size, 3)))));
  const whole = (field: Field): Field => field.without(-8).without(size);
  const load = (field: Field): Code => whole(field).load("i64", 8);
  return {
    isLast: true,
    load: (field) => i64.and(load(field), mask),
    store: (field, value) =>
      whole(field).store("i64", 8, i64.xor(load(field), i64.and(i64.xor(load(field), value), mask))),
  };
}

/** Visits fields of one length from the left. */
export function eachPiece(e: Emitter, length: Code, visit: (piece: Piece) => void): void {
  let rest = length;
  if (typeof length !== "number" || length > LONGEST_UNROLLED) {
    const right = e.variable(length);
    e.while(i32.gt(right, 8), () => visit(wholePiece(8, e.assign(right, i32.sub(right, 8)))));
    rest = typeof length === "number" ? length % 8 || 8 : right;
  }
  if (typeof rest !== "number") visit(lastPiece(e, rest));
  else for (const piece of split(rest)) visit(piece);
}

/** Visits a field from the left, a byte at a time unless `step` says more. */
export function eachByte(e: Emitter, length: Code, visit: (right: Code) => void, step = 1): void {
  const right = e.variable(length);
  e.while(right, () => visit(e.assign(right, i32.sub(right, step))));
}

const lastOf = (address: Code, length: Code): Code => i32.add(address, i32.sub(length, 1));

function isInOneBlock(address: Code, length: Code): boolean {
  return length === 1 || i32.eq(i32.shr(address, BLOCK_SHIFT), i32.shr(lastOf(address, length), BLOCK_SHIFT)) === 1;
}

/** Where in memory an address has its lookaside entry. */
export function entryPlace(table: Code, address: Code): Code {
  return i32.add(i32.shl(i32.shrUnsigned(address, BLOCK_SHIFT), 2), table);
}

function entryFor(table: Code, address: Code): Code {
  return typeof table === "number"
    ? load("i32", 4, entryPlace(0, address), table)
    : load("i32", 4, entryPlace(table, address));
}

/** An operand may cross into the next block if that lies next in absolute storage too, and so has the same entry. */
function lookUp(e: Emitter, table: Code, address: Code, length: Code): Code {
  const place = entryPlace(table, address);
  const isWhole = isInOneBlock(address, length);
  // A page seldom moves, so a fixed address is taken to stay where it is now.
  const expected = isWhole && typeof place === "number" ? e.assumptions.present?.entryAt(place) : undefined;
  const entry = expected || e.word(entryFor(table, address));
  if (expected) e.expectEntry(place as number, expected);
  else e.declineIf(i32.isZero(entry));
  if (!isWhole) e.declineIf(i32.ne(entry, entryFor(table, lastOf(address, length))));
  return e.word(i32.sub(entry, i32.add(address, i32.add(length, LOOKASIDE_BIAS))));
}

function checkKey(e: Emitter, address: Code, storing: boolean): void {
  const block = i32.shrUnsigned(address, BLOCK_SHIFT);
  if (typeof block === "number") {
    const forFetch = Offset.keys + block;
    const forStore = -forFetch;
    if (e.knowledge.hasChecked(forStore) || (!storing && e.knowledge.hasChecked(forFetch))) return;
    e.knowledge.noteChecked(storing ? forStore : forFetch);
  }
  const found = e.word(load("i32", 1, block, Offset.keys));
  const differs = i32.ne(i32.shrUnsigned(found, 4), e.assumptions.key);
  e.declineIf(storing ? differs : i32.mul(differs, i32.and(found, FETCH_PROTECTED)));
}

/** No operand is longer than a block, so its two ends meet every key that it has. */
function checkKeys(e: Emitter, isNeeded: Code, address: Code, length: Code, storing: boolean): void {
  e.when(isNeeded, () => {
    checkKey(e, address, storing);
    if (!isInOneBlock(address, length)) checkKey(e, lastOf(address, length), storing);
  });
}

/** An instruction that is branched round has not been held to its checks, so it gets a position that is sure to exist. */
function checked(e: Emitter, position: Code): Field {
  const isSure = e.guard === 1 || (typeof position === "number" && !e.alwaysDeclines);
  return new Field(isSure ? position : e.word(e.guarded(position, 0)));
}

function checkBounds(e: Emitter, address: Code, length: Code): Field {
  const { storageSize, storageFloor } = e.assumptions;
  const extent = e.extentOf(address, length);
  const reach = extent && e.knowledge.reachOf(extent.register);
  if (extent && reach?.widen(extent)) return new Field(reach.position, Offset.storage + reach.first.end - extent.end);
  // One mask serves both the address and the position: an operand past the end of storage comes out too high.
  const masked = i32.and(e.less(i32.sub(storageSize, length), address), ADDRESS_MASK);
  if (extent && e.canShareCheck(extent)) return new Field(e.shareCheck(extent, masked));
  const position = e.word(masked);
  e.declineIf(i32.gt(position, i32.sub(storageSize - storageFloor, length)));
  return checked(e, position);
}

function locate(e: Emitter, address: Code, length: Code, storing: boolean): Field {
  const { key, checksFetchKeys, lookaside } = e.assumptions;
  if (lookaside) return checked(e, lookUp(e, storing ? lookaside.store : lookaside.fetch, e.word(address), length));
  const field = checkBounds(e, address, length);
  const needsKeys = storing ? key : checksFetchKeys;
  if (needsKeys !== 0) checkKeys(e, needsKeys, address, length, storing);
  return field;
}

export function fetchable(e: Emitter, address: Code, length: Code): Field {
  return locate(e, address, length, false);
}

function declineIfCode(e: Emitter, field: Field, length: Code): void {
  const { storageSize } = e.assumptions;
  const codeMap = field.without(storageSize);
  if (length === 1 || length === 2 || length === 4) {
    e.declineIf(codeMap.load("i32", length));
    return;
  }
  const isShort = typeof length === "number" && length <= 16;
  const position = i32.add(field.position, field.offset - Offset.storage);
  const mayBeNearCode = load("i32", 4, i32.shl(i32.shrUnsigned(position, LINE_SHIFT), 2), summaryOffset(storageSize));
  e.when(isShort ? 1 : mayBeNearCode, () => {
    const marks = e.wide(0n);
    eachPiece(e, length, (piece) => e.assign(marks, i64.or(marks, piece.load(codeMap))));
    e.declineIf(i64.ne(marks, 0n));
  });
}

/** A store into translated code is left to the interpreter, whose stores the translator hears of. */
export function storable(e: Emitter, address: Code, length: Code): Field {
  const field = locate(e, address, length, true);
  const { position, offset } = field;
  const { storageSize, present } = e.assumptions;
  const isFixed = typeof position === "number" && typeof length === "number";
  if (!isFixed || !present?.vouchesFor(storageSize - position - length, length)) declineIfCode(e, field, length);
  return e.guard === 1 ? field : new GuardedField(position, offset, e.guard);
}

export function fetchWord(e: Emitter, address: Code): Code {
  return fetchable(e, address, 4).load("i32", 4);
}

export function fetchHalfword(e: Emitter, address: Code): Code {
  return i32.extendHalfword(fetchable(e, address, 2).load("i32", 2));
}
