import type { CodeMap } from "./code-map.ts";
import type { Compiled } from "./compile.ts";

const MOST_REGIONS = 1024;

export interface Region extends Compiled {
  /** The parts of the machine's state that the code was made for. */
  readonly mode: number;
  readonly entries: ReadonlySet<number>;
  /** The addresses of its instructions. */
  readonly instructions: readonly number[];
  /** In a view of storage, an address in each block of its code, and the lookaside entry that it had. */
  readonly blocks: readonly (readonly [address: number, entry: number])[];
  /** The bytes of absolute storage that it was made from. */
  readonly bytes: ReadonlySet<number>;
}

/** The regions that are in use, by mode and entry address. Their number is bounded: the oldest gives way. */
export class Regions {
  private readonly all = new Set<Region>();
  private readonly byMode: Map<number, Region>[] = [];

  constructor(private readonly codeMap: CodeMap) {}

  at(mode: number, address: number): Region | undefined {
    return this.byMode[mode]?.get(address);
  }

  /** The new region takes over its entries. An older one that is left with none is dropped. */
  add(region: Region): void {
    for (const oldest of this.all) {
      if (this.all.size < MOST_REGIONS && this.codeMap.hasRoomFor(region.bytes)) break;
      this.remove(oldest);
    }
    this.byMode[region.mode] ??= new Map();
    const table = this.byMode[region.mode];
    const displaced = new Set([...region.entries].flatMap((address) => table.get(address) ?? []));
    for (const address of region.entries) table.set(address, region);
    this.all.add(region);
    this.codeMap.mark(region.bytes, 1);
    for (const older of displaced) {
      if (![...older.entries].some((address) => table.get(address) === older)) this.remove(older);
    }
  }

  remove(region: Region): void {
    const table = this.byMode[region.mode];
    for (const address of region.entries) if (table.get(address) === region) table.delete(address);
    this.all.delete(region);
    this.codeMap.mark(region.bytes, -1);
  }

  madeFrom(addresses: readonly number[]): Region[] {
    return [...this.all].filter(({ bytes }) => addresses.some((address) => bytes.has(address)));
  }
}
