import type { Cpu } from "../cpu.ts";
import { step } from "../interpreter.ts";
import { ADDRESS_MASK, BLOCK_SHIFT, Offset } from "../memory.ts";
import type { Meter } from "../meter.ts";
import { findOperation } from "../operations.ts";
import { CodeMap } from "./code-map.ts";
import { compile, Exit } from "./compile.ts";
import { bytesOf, discover, type Plan } from "./discovery.ts";
import { LARGEST_REGION } from "./frontier.ts";
import { Links } from "./links.ts";
import { Flag, Profile } from "./profile.ts";
import { MOST_REGIONS, type Region, Regions } from "./regions.ts";

/** V8 swaps in optimised code only between calls, so a region must come back this often. */
const MOST_FUEL = 200_000;
/** When the interpreter has come to an address so many times, a region from there is considered. */
const HOT = 400;
/** Translating an instruction costs about as much as interpreting so many. */
const PAYBACK = 150;
/** A region is made anew after so many wrong guesses for each of its instructions. */
const PATIENCE = 8;

/** How often the interpreter has come to an address, and the instructions that it has run from there. */
interface Heat {
  visits: number;
  /** The visits before the next look at it. */
  due: number;
  spent: number;
}

/** Runs hot code as WebAssembly and the rest on the interpreter, with the same results either way. */
export class Translator {
  private readonly profile: Profile;
  private readonly codeMap: CodeMap;
  private readonly links: Links;
  private readonly regions: Regions;
  private readonly heat = new Map<number, Heat>();
  /** Instructions of regions that were entered with another base than they were made for. */
  private readonly rebased = new Set<number>();
  private readonly words: Int32Array;
  private purges = 0;

  /** An eager translator takes all code at first sight. */
  constructor(
    private readonly cpu: Cpu,
    private readonly eager: boolean,
    private readonly meter?: Meter,
  ) {
    this.profile = new Profile(cpu);
    this.codeMap = new CodeMap(cpu.storage);
    this.links = new Links(cpu.storage, MOST_REGIONS);
    this.regions = new Regions(this.codeMap, this.links);
    this.words = new Int32Array(cpu.storage.memory.buffer);
    cpu.storage.main.watcher = (address, length) => this.beforeStore(address, length);
  }

  run(): void {
    const { cpu, profile } = this;
    let wasTranslated = false;
    while (cpu.count < cpu.stopAt) {
      const address = cpu.instructionAddress;
      const isLinked = (profile.flags[address] & Flag.entry) !== 0 && this.link(address);
      if (this.meter && wasTranslated && !isLinked) this.noteDeparture(this.meter, false);
      wasTranslated = false;
      if (isLinked) wasTranslated = this.enter();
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

  /** Says whether a region starts at the address, and makes sure of the link to it. */
  private link(address: number): boolean {
    const { links, regions } = this;
    const [mode, purges] = [this.mode(), this.cpu.storage.purges];
    if (purges !== this.purges) links.clear();
    this.purges = purges;
    if (links.has(mode, address)) return true;
    const region = regions.at(mode, address);
    if (!region) return false;
    const isInPlace = this.isInPlace(region);
    if (isInPlace) regions.link(region, address);
    else this.drop(region, "moved");
    return isInPlace;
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

  /** Runs regions for as long as one leads to another. Says whether the last came to its end in the usual way. */
  private enter(): boolean {
    const { cpu, words, meter } = this;
    const fuel = Math.min(cpu.stopAt - cpu.count, MOST_FUEL);
    words[Offset.mode >> 2] = this.mode();
    const exit = this.links.follow(cpu.instructionAddress, cpu.conditionCode, fuel);
    const done = fuel - words[Offset.fuel >> 2];
    cpu.instructionAddress = exit & ADDRESS_MASK;
    cpu.conditionCode = words[Offset.conditionCode >> 2];
    cpu.count += done;
    if (meter) meter.translatedInstructions += done;
    if (exit & Exit.declined) this.takeDeclined(this.regions.inSlot(words[Offset.region >> 2]));
    else if (exit & Exit.wrongBase) this.rebase(this.regions.inSlot(words[Offset.region >> 2]));
    // The interpreter takes the last few, so that the run stops at exactly the count asked for.
    else if (done === 0) while (cpu.count < cpu.stopAt) step(cpu);
    return exit <= ADDRESS_MASK && done > 0;
  }

  private takeDeclined(region: Region): void {
    const { cpu, meter } = this;
    const guesses = region.guesses.get(cpu.instructionAddress);
    if (guesses?.some(({ register, value }) => (cpu.gpr[register] & ADDRESS_MASK) !== value)) {
      if (++region.wrongGuesses > PATIENCE * region.instructions.length) this.drop(region, "rebased");
    } else if (meter) this.noteDeparture(meter, true);
    if (cpu.count < cpu.stopAt) this.profile.step();
  }

  private rebase(region: Region): void {
    for (const address of region.instructions) this.rebased.add(address);
    this.drop(region, "rebased");
  }

  private heatAt(address: number): Heat {
    const heat = this.heat.get(address) ?? { visits: 0, due: HOT, spent: 0 };
    if (heat.visits === 0) this.heat.set(address, heat);
    return heat;
  }

  /** Interprets a stretch, or translates once interpreting the region has cost as much as translating it would. */
  private warm(address: number): void {
    const heat = this.heatAt(address);
    if (++heat.visits >= heat.due) {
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
    const bytes = Int32Array.from(new Set(addresses.map((address) => storage.absoluteOf(address)))).sort();
    const starts =
      storage === storage.main ? [] : [...new Set(addresses.map((address) => (address >> BLOCK_SHIFT) << BLOCK_SHIFT))];
    const blocks = starts.map((address) => [address, storage.entryFor(address)] as const);
    const compiled = compile(plan, this.cpu.storage.memory);
    const guesses = new Map(
      [...nodes.values()].flatMap((node) => (node.guesses.length > 0 ? [[node.address, node.guesses]] : [])),
    );
    const instructions = [...nodes.keys()];
    this.regions.add({
      ...compiled,
      mode: this.mode(),
      entries,
      instructions,
      blocks,
      bytes,
      guesses,
      wrongGuesses: 0,
    });
    if (this.meter) this.meter.regions++;
    for (const address of entries) this.profile.flags[address] |= Flag.entry;
  }

  private beforeStore(address: number, length: number): void {
    const reached = this.codeMap.reachedBy(address, length);
    if (reached) for (const region of this.regions.madeFrom(reached)) this.drop(region, "overwritten");
  }
}
