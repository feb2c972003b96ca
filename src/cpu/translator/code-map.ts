import { ADDRESS_MASK, LINE_SHIFT, Offset, summaryOffset, summaryWords } from "../memory.ts";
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
  private readonly summary: Int32Array;
  private readonly patches = new Map<number, number>();

  constructor({ memory, size, main: { watcher } }: Storage) {
    this.marks = new Uint8Array(memory.buffer, Offset.storage + size, size);
    this.summary = new Int32Array(memory.buffer, summaryOffset(size), summaryWords(size));
    // Another translator may have had this storage before.
    if (watcher) for (const counts of [this.marks, this.summary]) counts.fill(0);
  }

  private position(address: number): number {
    return this.marks.length - 1 - (address & ADDRESS_MASK);
  }

  hasRoomFor(addresses: Iterable<number>): boolean {
    for (const address of addresses) if (this.marks[this.position(address)] === MOST_OVERLAPS) return false;
    return true;
  }

  mark(addresses: Iterable<number>, change: 1 | -1): void {
    for (const address of addresses) {
      const position = this.position(address);
      const line = position >> LINE_SHIFT;
      this.marks[position] += change;
      this.summary[line] += change;
      if (line > 0) this.summary[line - 1] += change;
    }
  }

  hasCode(address: number, length: number): boolean {
    for (let at = address; at < address + length; at++) {
      const position = this.position(at);
      if (this.summary[position >> LINE_SHIFT] === 0) at += position & ((1 << LINE_SHIFT) - 1);
      else if (this.marks[position] !== 0) return true;
    }
    return false;
  }

  /** Takes note of a store, and gives the addresses of the translated bytes that it reaches, if any. */
  reachedBy(address: number, length: number): number[] | undefined {
    if (!this.hasCode(address, length)) return undefined;
    const reached: number[] = [];
    for (let at = address; at < address + length; at++) {
      if (this.marks[this.position(at)] === 0) continue;
      reached.push(at & ADDRESS_MASK);
      if (length <= LONGEST_PATCH) this.patches.set(at, (this.patches.get(at) ?? 0) + 1);
    }
    return reached;
  }

  isRestless(address: number): boolean {
    return (this.patches.get(address) ?? 0) >= RESTLESS;
  }
}
