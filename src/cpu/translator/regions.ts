import type { CodeMap } from "./code-map.ts";
import type { Compiled } from "./compile.ts";
import type { Plan } from "./discovery.ts";
import type { Guess } from "./instruction.ts";
import { type Links, LOOP_SLOT } from "./links.ts";

export const MOST_REGIONS = 2048;
const MOST_INSTRUCTIONS = 150_000;

export interface Area {
  readonly address: number;
  readonly length: number;
}

export interface Region extends Compiled {
  /** The parts of the machine's state that the code was made for. */
  readonly mode: number;
  readonly entries: ReadonlySet<number>;
  /** The addresses of its instructions. */
  readonly instructions: readonly number[];
  readonly blocks: Plan["blocks"];
  /** The bytes of absolute storage that it was made from, in rising order. */
  readonly bytes: Int32Array;
  /** The areas that it stores into with no look at the code map. */
  readonly dataAreas: readonly Area[];
  /** By the address of their instruction; and how often one has been wrong. */
  readonly guesses: ReadonlyMap<number, readonly Guess[]>;
  wrongGuesses: number;
}

/** The regions that are in use, by mode and entry address. Their number and size are bounded: the oldest gives way. */
export class Regions {
  private readonly slots = new Map<Region, number>();
  private readonly bySlot: (Region | undefined)[] = [];
  private readonly freeSlots = Array.from({ length: MOST_REGIONS }, (_, i) => LOOP_SLOT + MOST_REGIONS - i);
  private readonly byMode: Map<number, Region>[] = [];
  private instructions = 0;

  constructor(
    private readonly codeMap: CodeMap,
    private readonly links: Links,
  ) {}

  at(mode: number, address: number): Region | undefined {
    return this.byMode[mode]?.get(address);
  }

  inSlot(slot: number): Region {
    return this.bySlot[slot] as Region;
  }

  link(region: Region, address: number): void {
    this.links.add(region.mode, address, this.slots.get(region) as number, region.overrun);
  }

  private hasRoomFor({ bytes }: Region): boolean {
    return this.freeSlots.length > 0 && this.instructions < MOST_INSTRUCTIONS && this.codeMap.hasRoomFor(bytes);
  }

  /** The new region takes over its entries. An older one that is left with none is dropped. */
  add(region: Region): void {
    for (const oldest of this.slots.keys()) {
      if (this.hasRoomFor(region)) break;
      this.remove(oldest);
    }
    const slot = this.freeSlots.pop() as number;
    this.byMode[region.mode] ??= new Map();
    const table = this.byMode[region.mode];
    const displaced = new Set([...region.entries].flatMap((address) => table.get(address) ?? []));
    for (const address of region.entries) {
      table.set(address, region);
      this.links.add(region.mode, address, slot, region.overrun);
    }
    this.slots.set(region, slot);
    this.bySlot[slot] = region;
    this.links.place(slot, region.run);
    this.instructions += region.instructions.length;
    this.codeMap.mark(region.bytes, 1);
    for (const older of displaced) {
      if (![...older.entries].some((address) => table.get(address) === older)) this.remove(older);
    }
  }

  remove(region: Region): void {
    const table = this.byMode[region.mode];
    for (const address of region.entries) {
      if (table.get(address) !== region) continue;
      table.delete(address);
      this.links.remove(region.mode, address);
    }
    const slot = this.slots.get(region) as number;
    this.slots.delete(region);
    this.bySlot[slot] = undefined;
    this.freeSlots.push(slot);
    this.links.place(slot, undefined);
    this.instructions -= region.instructions.length;
    this.codeMap.mark(region.bytes, -1);
  }

  /** Those that took for data what has now been translated. */
  storingInto({ bytes }: Region): Region[] {
    const [first, last] = [bytes[0], bytes[bytes.length - 1]];
    const isCode = ({ address, length }: Area): boolean =>
      address + length > first && address <= last && this.codeMap.hasCode(address, length);
    return [...this.slots.keys()].filter(({ dataAreas }) => dataAreas.some(isCode));
  }

  madeFrom(addresses: readonly number[]): Region[] {
    const first = addresses.reduce((least, address) => Math.min(least, address));
    const last = addresses.reduce((most, address) => Math.max(most, address));
    const wanted = new Set(addresses);
    return [...this.slots.keys()].filter(
      ({ bytes }) =>
        bytes[0] <= last && first <= bytes[bytes.length - 1] && bytes.some((address) => wanted.has(address)),
    );
  }
}
