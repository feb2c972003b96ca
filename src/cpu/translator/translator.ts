import type { Cpu } from "../cpu.ts";
import { ADDRESS_MASK, BLOCK_SHIFT, Offset } from "../memory.ts";
import type { Meter } from "../meter.ts";
import { findOperation } from "../operations.ts";
import { CodeMap } from "./code-map.ts";
import { compile, Exit } from "./compile.ts";
import { bytesOf, discover, type Plan } from "./discovery.ts";
import { LARGEST_REGION } from "./frontier.ts";
import { Flag, Profile } from "./profile.ts";
import { type Region, Regions } from "./regions.ts";

/** V8 swaps in optimised code only between calls, so a region must come back this often. */
const MOST_FUEL = 200_000;
/** After so many instructions interpreted from one address, a region from there is considered. */
const HOT = 2_000;
/** Translating an instruction costs about as much as interpreting so many. */
const PAYBACK = 150;

/** Instructions interpreted from one address, and how many there must be before the next look at it. */
interface Heat {
  spent: number;
  due: number;
}

/** Runs hot code as WebAssembly and the rest on the interpreter, with the same results either way. */
export class Translator {
  private readonly profile: Profile;
  private readonly codeMap: CodeMap;
  private readonly regions: Regions;
  private readonly heat = new Map<number, Heat>();
  /** Instructions of regions that were entered with another base than they were made for. */
  private readonly rebased = new Set<number>();
  private readonly words: Int32Array;

  /** An eager translator takes all code at first sight. */
  constructor(
    private readonly cpu: Cpu,
    private readonly eager: boolean,
    private readonly meter?: Meter,
  ) {
    this.profile = new Profile(cpu);
    this.codeMap = new CodeMap(cpu.storage);
    this.regions = new Regions(this.codeMap);
    this.words = new Int32Array(cpu.storage.memory.buffer);
    cpu.storage.main.watcher = (address, length) => this.beforeStore(address, length);
  }

  run(): void {
    const { cpu, profile } = this;
    let wasTranslated = false;
    while (cpu.count < cpu.stopAt) {
      const address = cpu.instructionAddress;
      const region = this.regions.at(this.mode(), address);
      if (this.meter && wasTranslated && !region) this.noteDeparture(this.meter, false);
      wasTranslated = false;
      if (region && !this.isInPlace(region)) this.drop(region, "moved");
      else if (region) wasTranslated = this.enter(region);
      else if (profile.flags[address] & Flag.interpreted) profile.step();
      else if (!cpu.storage.canFetch(address, 6)) profile.step();
      else if (this.eager) this.timed(() => this.install(this.plan(address)));
      else this.warm(address);
    }
  }

  private noteDeparture(meter: Meter, wasDeclined: boolean): void {
    const { storage, operations, instructionAddress: address } = this.cpu;
    if (wasDeclined || this.profile.flags[address] & Flag.interpreted) {
      const operation = findOperation(operations, storage.halfword(address), storage.word(address + 2));
      const mnemonic = operation?.instruction.mnemonic ?? "an invalid instruction";
      meter.depart({ reason: wasDeclined ? "unusual" : "untranslated", mnemonic });
    } else meter.depart({ reason: "cold" });
  }

  private timed<Result>(work: () => Result): Result {
    const start = performance.now();
    const result = work();
    if (this.meter) this.meter.translatingMilliseconds += performance.now() - start;
    return result;
  }

  private drop(region: Region, reason: "overwritten" | "rebased" | "moved"): void {
    this.regions.remove(region);
    this.meter?.depart({ reason });
  }

  private mode(): number {
    return (this.cpu.storage.mode << 4) | this.cpu.programMask;
  }

  /** Its pages may have been moved, taken away or protected. */
  private isInPlace({ blocks }: Region): boolean {
    const { storage } = this.cpu;
    for (let i = 0; i < blocks.length; i++) {
      const address = blocks[i][0];
      if (!storage.canFetch(address, 1) || storage.entryFor(address) !== blocks[i][1]) return false;
    }
    return true;
  }

  /** Says whether the region came to its end in the usual way. */
  private enter(region: Region): boolean {
    const { cpu, words, meter } = this;
    const fuel = Math.min(cpu.stopAt - cpu.count, MOST_FUEL) - region.overrun;
    if (fuel < 0) {
      // The interpreter takes the last few, so that the run stops at exactly the count asked for.
      while (cpu.count < cpu.stopAt) this.profile.step();
      return false;
    }
    const exit = region.run(cpu.instructionAddress, cpu.conditionCode, fuel);
    cpu.instructionAddress = exit & ADDRESS_MASK;
    cpu.conditionCode = words[Offset.conditionCode >> 2];
    const done = fuel - words[Offset.fuel >> 2];
    cpu.count += done;
    if (meter) meter.translatedInstructions += done;
    if (exit & Exit.declined) {
      if (meter) this.noteDeparture(meter, true);
      this.profile.step();
    } else if (exit & Exit.wrongBase) {
      for (const address of region.instructions) this.rebased.add(address);
      this.drop(region, "rebased");
    }
    return exit <= ADDRESS_MASK;
  }

  private heatAt(address: number): Heat {
    const heat = this.heat.get(address) ?? { spent: 0, due: HOT };
    if (heat.spent === 0) this.heat.set(address, heat);
    return heat;
  }

  /** Interprets a stretch, or translates once interpreting the region has cost as much as translating it would. */
  private warm(address: number): void {
    const heat = this.heatAt(address);
    if (heat.spent >= heat.due) {
      const plan = this.timed(() => this.plan(address));
      const heats = [...plan.nodes.keys()].flatMap((at) => this.heat.get(at) ?? []);
      // Looking costs time too, and code that is hot again has been overwritten or outgrown: so look ever less often.
      heat.due *= 2;
      if (heats.reduce((sum, { spent }) => sum + spent, 0) >= plan.nodes.size * PAYBACK) {
        for (const each of heats) each.spent = 0;
        this.timed(() => this.install(plan));
        return;
      }
    }
    const before = this.cpu.count;
    this.profile.runStretch();
    heat.spent += this.cpu.count - before;
  }

  private plan(seed: number): Plan {
    const { cpu, profile, codeMap } = this;
    const mode = this.mode();
    const wanted = (address: number): boolean => {
      // Taking in another region's code saves the trips between the two, unless that one is large already.
      if ((this.regions.at(mode, address)?.instructions.length ?? 0) > LARGEST_REGION / 2) return false;
      return this.eager || (profile.flags[address] & Flag.seen) !== 0;
    };
    return discover({ cpu, profile, codeMap, wanted, trustsBase: (address) => !this.rebased.has(address) }, seed);
  }

  private install(plan: Plan): void {
    const { entries, nodes } = plan;
    if (entries.size === 0) return;
    const { storage } = this.cpu;
    const addresses = [...nodes.values()].flatMap(bytesOf);
    const bytes = new Set(addresses.map((address) => storage.absoluteOf(address)));
    const starts =
      storage === storage.main ? [] : [...new Set(addresses.map((address) => (address >> BLOCK_SHIFT) << BLOCK_SHIFT))];
    const blocks = starts.map((address) => [address, storage.entryFor(address)] as const);
    const compiled = compile(plan, this.cpu.storage.memory);
    this.regions.add({ ...compiled, mode: this.mode(), entries, instructions: [...nodes.keys()], blocks, bytes });
    if (this.meter) this.meter.regions++;
    for (const address of entries) this.profile.flags[address] |= Flag.entry;
  }

  private beforeStore(address: number, length: number): void {
    const reached = this.codeMap.reachedBy(address, length);
    if (reached) for (const region of this.regions.madeFrom(reached)) this.drop(region, "overwritten");
  }
}
