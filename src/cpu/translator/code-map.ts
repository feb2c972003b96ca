import { ADDRESS_MASK, Offset } from "../memory.ts";
import type { Storage } from "../storage.ts";

/** A store no longer than an instruction is a patch. A longer one is taken for new code being loaded. */
const LONGEST_PATCH = 6;
/** A byte patched this often is expected to change again. */
const RESTLESS = 2;
const MOST_OVERLAPS = 255;

/** Knows which bytes of storage have been translated, byte by byte: these programs keep variables beside their code. */
export class CodeMap {
  /** How many regions depend on each byte, back to front as storage is. Translated stores read this. */
  private readonly marks: Uint8Array;
  private readonly patches = new Map<number, number>();

  constructor({ memory, size, main: { watcher } }: Storage) {
    this.marks = new Uint8Array(memory.buffer, Offset.storage + size, size);
    // Another translator may have had this storage before.
    if (watcher) this.marks.fill(0);
  }

  private position(address: number): number {
    return this.marks.length - 1 - (address & ADDRESS_MASK);
  }

  hasRoomFor(addresses: Iterable<number>): boolean {
    for (const address of addresses) if (this.marks[this.position(address)] === MOST_OVERLAPS) return false;
    return true;
  }

  mark(addresses: Iterable<number>, change: 1 | -1): void {
    for (const address of addresses) this.marks[this.position(address)] += change;
  }

  /** Takes note of a store, and gives the addresses of the translated bytes that it reaches, if any. */
  reachedBy(address: number, length: number): number[] | undefined {
    let reached: number[] | undefined;
    for (let at = address; at < address + length; at++) {
      if (this.marks[this.position(at)] === 0) continue;
      reached ??= [];
      reached.push(at & ADDRESS_MASK);
      if (length <= LONGEST_PATCH) this.patches.set(at, (this.patches.get(at) ?? 0) + 1);
    }
    return reached;
  }

  isRestless(address: number): boolean {
    return (this.patches.get(address) ?? 0) >= RESTLESS;
  }
}
