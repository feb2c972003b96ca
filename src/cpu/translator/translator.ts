import type { Cpu } from "../cpu.ts";
import { step } from "../interpreter.ts";
import { ADDRESS_MASK, BLOCK_SHIFT, Offset } from "../memory.ts";
import type { Meter } from "../meter.ts";
import { findOperation } from "../operations.ts";
import { CodeMap } from "./code-map.ts";
import { compile, Exit } from "./compile.ts";
import { bytesOf, discover, type Plan } from "./discovery.ts";
import { Links } from "./links.ts";
import { Flag, Profile } from "./profile.ts";
import { MOST_REGIONS, type Region, Regions } from "./regions.ts";
import { LARGEST_ABSORBED, PATIENCE } from "./thresholds.ts";

/** V8 swaps in optimised code only between calls, so a region must come back this often. */
const MOST_FUEL = 200_000;

/** Runs hot code as WebAssembly and the rest on the interpreter, with the same results either way. */
export class Translator {
  private readonly profile: Profile;
  private readonly codeMap: CodeMap;
  private readonly links: Links;
  private readonly regions: Regions;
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
    this.profile = eager ? new Profile(cpu, 0) : new Profile(cpu);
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
      else if (!this.eager && !profile.isHot(address)) profile.runStretch();
      else if (cpu.storage.canFetch(address, 6)) this.translate(address);
      else profile.step();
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

  private translate(seed: number): void {
    const start = performance.now();
    this.install(this.plan(seed));
    if (this.meter) this.meter.translatingMilliseconds += performance.now() - start;
  }

  private plan(seed: number): Plan {
    const { cpu, profile, codeMap } = this;
    const mode = this.mode();
    const wanted = (address: number): boolean => {
      if ((this.regions.at(mode, address)?.instructions.length ?? 0) > LARGEST_ABSORBED) return false;
      return this.eager || profile.isWarm(address);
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
    for (const address of instructions) this.profile.noteTranslated(address);
    for (const address of entries) this.profile.flags[address] |= Flag.entry;
  }

  private beforeStore(address: number, length: number): void {
    const reached = this.codeMap.reachedBy(address, length);
    if (reached) for (const region of this.regions.madeFrom(reached)) this.drop(region, "overwritten");
  }
}
