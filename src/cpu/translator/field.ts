import { BLOCK_SHIFT, FETCH_PROTECTED, LOOKASIDE_BIAS, Offset } from "../memory.ts";
import type { Emitter } from "./emitter.ts";
import { type Code, i32, i64, load, store, type ValueType, type Width } from "./wasm.ts";

const LONGEST_UNROLLED = 64;
const WIDTHS = [8, 4, 2, 1] as const;

/**
 * A storage operand that has passed its access checks. Storage lies back to front in memory, so a piece of the
 * operand is named by how many of its bytes lie to the *right* of the piece.
 */
export class Field {
  constructor(
    private readonly position: Code,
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

  /** From one to eight bytes, as an i64. */
  number(length: number, right = 0): Code {
    const parts = split(length).map(([width, at]) => i64.shl(this.load("i64", width, right + at), BigInt(8 * at)));
    return parts.reduce((whole, part) => i64.or(whole, part));
  }

  /** Stores the low `length` bytes of an i64; beyond eight, zeros. */
  storeNumber(length: number, value: Code, right = 0): Code {
    const low = split(Math.min(length, 8)).map(([width, at]) =>
      this.store("i64", width, i64.shrUnsigned(value, BigInt(8 * at)), right + at),
    );
    return length > 8 ? [low, this.storeNumber(length - 8, 0n, right + 8)] : low;
  }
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

/** Visits a field from the left, up to eight bytes at a time. */
export function eachPiece(e: Emitter, length: Code, visit: (width: Width, right: Code) => void): void {
  if (typeof length === "number" && length <= LONGEST_UNROLLED) {
    for (const [width, right] of split(length)) visit(width, right);
    return;
  }
  const right = e.variable(length);
  const run = (width: Width): void =>
    e.while(i32.gt(right, width - 1), () => visit(width, e.assign(right, i32.sub(right, width))));
  run(8);
  if (typeof length !== "number") run(1);
  else for (const [width, at] of split(length % 8)) visit(width, at);
}

/** Visits a field from the left, a byte at a time. */
export function eachByte(e: Emitter, length: Code, visit: (right: Code) => void): void {
  const right = e.variable(length);
  e.while(right, () => visit(e.assign(right, i32.sub(right, 1))));
}

const lastOf = (address: Code, length: Code): Code => i32.add(address, i32.sub(length, 1));

function isInOneBlock(address: Code, length: Code): boolean {
  return length === 1 || i32.eq(i32.shr(address, BLOCK_SHIFT), i32.shr(lastOf(address, length), BLOCK_SHIFT)) === 1;
}

/** An operand may cross into the next block if that lies next in absolute storage too, and so has the same entry. */
function lookUp(e: Emitter, table: number, address: Code, length: Code): Code {
  const entryFor = (at: Code): Code => load("i32", 4, i32.shl(i32.shrUnsigned(at, BLOCK_SHIFT), 2), table);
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
  if (key === 0 || !(storing || checksFetchKeys)) return position;
  // No operand is longer than a block, so its two ends meet every key that it has.
  for (const end of isInOneBlock(address, length) ? [address] : [address, lastOf(address, length)]) {
    const found = e.word(load("i32", 1, i32.shrUnsigned(end, BLOCK_SHIFT), Offset.keys));
    const differs = i32.ne(i32.shrUnsigned(found, 4), key);
    e.declineIf(storing ? differs : i32.mul(differs, i32.and(found, FETCH_PROTECTED)));
  }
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
  eachPiece(e, length, (width, right) => e.assign(marks, i64.or(marks, codeMap.load("i64", width, right))));
  e.declineIf(i64.ne(marks, 0n));
  return new Field(position);
}

export function fetchWord(e: Emitter, address: Code): Code {
  return e.word(fetchable(e, address, 4).load("i32", 4));
}

export function fetchHalfword(e: Emitter, address: Code): Code {
  return e.word(i32.extendHalfword(fetchable(e, address, 2).load("i32", 2)));
}
