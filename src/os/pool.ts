import { BLOCK_SHIFT } from "../cpu/memory.ts";
import type { Storage } from "../cpu/storage.ts";
import { alignUp } from "../object/module.ts";

/** Storage that has been given out. Neighbours of one owner are one area. */
export interface Area {
  start: number;
  end: number;
  readonly owner: object;
}

const BLOCK = 1 << BLOCK_SHIFT;

/** Gives out the storage between two addresses, in doublewords. Only blocks that are in use have the pool's key. */
export class Pool {
  /** In the order of their addresses. */
  readonly areas: Area[] = [];

  constructor(
    private readonly storage: Storage,
    readonly start: number,
    readonly end: number,
    private readonly key: number,
  ) {}

  private gap(index: number): { readonly from: number; readonly to: number } {
    return { from: this.areas[index - 1]?.end ?? this.start, to: this.areas[index]?.start ?? this.end };
  }

  get largestFree(): number {
    let largest = 0;
    for (let i = 0; i <= this.areas.length; i++) largest = Math.max(largest, this.gap(i).to - this.gap(i).from);
    return largest;
  }

  /** Programs go at the bottom of a region, and all else at the top. */
  take(wanted: number, owner: object, where: "low" | "high", boundary = 8): number | undefined {
    const length = alignUp(wanted, 8);
    const count = this.areas.length;
    for (let i = 0; i <= count; i++) {
      const index = where === "low" ? i : count - i;
      const { from, to } = this.gap(index);
      const start = where === "low" ? alignUp(from, boundary) : to - length - ((to - length) % boundary);
      if (start < from || start + length > to) continue;
      if (length > 0) this.insert(index, { start, end: start + length, owner });
      return start;
    }
    return undefined;
  }

  private insert(index: number, area: Area): void {
    const { start, end, owner } = area;
    const [before, after] = [this.areas[index - 1], this.areas[index]];
    const joinsBefore = before?.end === start && before.owner === owner;
    const joinsAfter = after?.start === end && after.owner === owner;
    const joined = { start: joinsBefore ? before.start : start, end: joinsAfter ? after.end : end, owner };
    this.areas.splice(index - Number(joinsBefore), Number(joinsBefore) + Number(joinsAfter), joined);
    for (let block = start - (start % BLOCK); block < end; block += BLOCK) this.storage.setKey(block, this.key << 4);
  }

  /** The index of the first area that ends after `address`. */
  private search(address: number): number {
    let [low, high] = [0, this.areas.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.areas[middle].end > address) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  /** Any part of what was taken may be given back. Says whether `owner` had it all. */
  free(start: number, length: number, owner: object): boolean {
    const end = start + alignUp(length, 8);
    const index = this.search(start);
    const area = this.areas[index];
    if (area?.owner !== owner || area.start > start || area.end < end) return false;
    this.cutOut(index, start, end);
    const { from, to } = this.gap(this.search(start));
    const first = Math.max(alignUp(from, BLOCK), start - (start % BLOCK));
    for (let block = first; block + BLOCK <= to && block < end; block += BLOCK) this.storage.setKey(block, 0);
    return true;
  }

  private cutOut(index: number, start: number, end: number): void {
    const area = this.areas[index];
    if (area.start < start) {
      if (end < area.end) this.areas.splice(index + 1, 0, { start: end, end: area.end, owner: area.owner });
      area.end = start;
    } else if (end < area.end) area.start = end;
    else this.areas.splice(index, 1);
  }

  freeAll(owner: object): void {
    for (const { start, end } of this.areas.filter((area) => area.owner === owner)) {
      this.free(start, end - start, owner);
    }
  }
}
