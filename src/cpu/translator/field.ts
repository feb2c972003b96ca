import { BLOCK_SHIFT, FETCH_PROTECTED, LOOKASIDE_BIAS, Offset } from "../memory.ts";
import type { Emitter } from "./emitter.ts";
import { type Code, i32, i64, least, load, store, type ValueType, type Width, when } from "./wasm.ts";

const LONGEST_UNROLLED = 64;
const WIDTHS = [8, 4, 2, 1] as const;

/**
 * A storage operand that has passed its access checks. Storage lies back to front in memory, so a piece of the
 * operand is named by how many of its bytes lie to the *right* of the piece.
 */
export class Field {
  constructor(
    readonly position: Code,
    private readonly offset: number = Offset.storage,
  ) {}

  private locate(right: Code): [address: Code, offset: number] {
    return typeof right === "number"
      ? [this.position, this.offset + right]
      : [i32.add(this.position, right), this.offset];
  }

  load(type: ValueType, width: Width, right: Code = 0): Code {
    return load(type, width, ...this.locate(right));
  }

  store(type: ValueType, width: Width, value: Code, right: Code = 0): Code {
    const [address, offset] = this.locate(right);
    return store(type, width, address, value, offset);
  }

  byte(right: Code = 0): Code {
    return this.load("i32", 1, right);
  }

  /** The same field, less so many bytes at its right. */
  without(right: Code): Field {
    return right === 0 ? this : new Field(...this.locate(right));
  }

  /** Up to eight bytes, as an i64. */
  number(length: Code, right = 0): Code {
    if (typeof length !== "number") return i64.and(this.load("i64", 8, right), lowBytes(length));
    if (length === 0) return 0n;
    const parts = split(length).map(([width, at]) => i64.shl(this.load("i64", width, right + at), BigInt(8 * at)));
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
      return split(length).map(([width, at]) =>
        this.store("i64", width, i64.shrUnsigned(value, BigInt(8 * at)), right + at),
      );
    }
    const old = this.load("i64", 8, right);
    return this.store("i64", 8, i64.xor(old, i64.and(i64.xor(old, value), lowBytes(length))), right);
  }
}

/** A mask for from none to eight bytes. It takes two shifts, since one of 64 places would be one of none. */
function lowBytes(length: Code): Code {
  const half = i64.unsigned(i32.shl(length, 2));
  return i64.sub(i64.shl(i64.shl(1n, half), half), 1n);
}

export const SCRATCH = new Field(0, Offset.scratch);

/** Cuts a length into the fewest pieces, from the left. */
function split(length: number): [width: Width, right: number][] {
  const pieces: [Width, number][] = [];
  let right = length;
  for (const width of WIDTHS) {
    for (; right >= width; right -= width) pieces.push([width, right - width]);
  }
  return pieces;
}

/** Gives the part of a field that ends with the piece in hand. */
type Piece = (field: Field) => Field;

/** Visits fields of one length from the left, up to eight bytes at a time. */
export function eachPiece(e: Emitter, length: Code, visit: (piece: Piece, size: Code) => void): void {
  let rest = length;
  if (typeof length !== "number" || length > LONGEST_UNROLLED) {
    const right = e.variable(length);
    e.while(i32.gt(right, 8), () => {
      e.assign(right, i32.sub(right, 8));
      visit((field) => field.without(right), 8);
    });
    rest = typeof length === "number" ? length % 8 || 8 : right;
  }
  if (typeof rest !== "number") visit((field) => field, rest);
  else for (const [width, right] of split(rest)) visit((field) => field.without(right), width);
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

export function lookasideEntry(table: Code, address: Code): Code {
  return new Field(i32.shl(i32.shrUnsigned(address, BLOCK_SHIFT), 2), 0).load("i32", 4, table);
}

/** An operand may cross into the next block if that lies next in absolute storage too, and so has the same entry. */
function lookUp(e: Emitter, table: Code, address: Code, length: Code): Code {
  const entryFor = (at: Code): Code => lookasideEntry(table, at);
  const entry = e.word(entryFor(address));
  e.declineIf(i32.eq(entry, 0));
  if (!isInOneBlock(address, length)) e.declineIf(i32.ne(entry, entryFor(lastOf(address, length))));
  return e.word(i32.sub(entry, i32.add(address, i32.add(length, LOOKASIDE_BIAS))));
}

function locate(e: Emitter, address: Code, length: Code, storing: boolean): Code {
  const { storageSize, storageFloor, key, checksFetchKeys, lookaside } = e.assumptions;
  if (lookaside) return lookUp(e, storing ? lookaside.store : lookaside.fetch, address, length);
  const position = e.word(i32.sub(i32.sub(storageSize, length), address));
  e.declineIf(
    storageFloor === 0 ? i32.lt(position, 0) : i32.gtUnsigned(position, i32.sub(storageSize - storageFloor, length)),
  );
  e.when(storing ? key : checksFetchKeys, () => {
    // No operand is longer than a block, so its two ends meet every key that it has.
    for (const end of isInOneBlock(address, length) ? [address] : [address, lastOf(address, length)]) {
      const found = e.word(load("i32", 1, i32.shrUnsigned(end, BLOCK_SHIFT), Offset.keys));
      const differs = i32.ne(i32.shrUnsigned(found, 4), key);
      e.declineIf(storing ? differs : i32.mul(differs, i32.and(found, FETCH_PROTECTED)));
    }
  });
  return position;
}

export function fetchable(e: Emitter, address: Code, length: Code): Field {
  return new Field(locate(e, address, length, false));
}

/** A store into translated code is left to the interpreter, whose stores the translator hears of. */
export function storable(e: Emitter, address: Code, length: Code): Field {
  const position = locate(e, address, length, true);
  const codeMap = new Field(position, Offset.storage + e.assumptions.storageSize);
  const marks = e.wide(0n);
  eachPiece(e, length, (piece, size) => e.assign(marks, i64.or(marks, piece(codeMap).number(size))));
  e.declineIf(i64.ne(marks, 0n));
  return new Field(position);
}

export function fetchWord(e: Emitter, address: Code): Code {
  return e.word(fetchable(e, address, 4).load("i32", 4));
}

export function fetchHalfword(e: Emitter, address: Code): Code {
  return e.word(i32.extendHalfword(fetchable(e, address, 2).load("i32", 2)));
}
