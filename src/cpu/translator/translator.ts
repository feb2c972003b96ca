import type { Cpu } from "../cpu.ts";
import { step } from "../interpreter.ts";
import { ADDRESS_MASK } from "../memory.ts";
import type { Meter } from "../meter.ts";
import { findOperation } from "../operations.ts";
import { modeOf } from "./assumptions.ts";
import { CodeMap } from "./code-map.ts";
import { compile } from "./compile.ts";
import { decodingLoop } from "./decoding-loop.ts";
import { bytesOf, discover, type Plan } from "./discovery.ts";
import { LONGEST_OPERAND } from "./field.ts";
import { Gate } from "./gate.ts";
import { Links, LOOP_SLOT } from "./links.ts";
import { hasTemplate } from "./operation.ts";
import { Flag, Profile } from "./profile.ts";
import { Exit } from "./region-function.ts";
import { type Area, MOST_REGIONS, type Region, Regions } from "./regions.ts";
import { LARGEST_ABSORBED, PATIENCE } from "./thresholds.ts";

/** Runs hot code as WebAssembly and the rest on the interpreter, with the same results either way. */
export class Translator {
  private readonly profile: Profile;
  private readonly codeMap: CodeMap;
  private readonly links: Links;
  private readonly regions: Regions;
  /** Instructions of regions that were entered with another base than they were made for. */
  private readonly rebased = new Set<number>();
  private readonly gate: Gate;
  private hasLoop = false;

  /** An eager translator takes all code at first sight. */
  constructor(
    private readonly cpu: Cpu,
    private readonly eager: boolean,
    private readonly meter?: Meter,
  ) {
    this.profile = eager ? new Profile(cpu, 0) : new Profile(cpu);
    this.codeMap = new CodeMap(cpu.storage);
    this.links = new Links(cpu.storage, 1 + MOST_REGIONS);
    this.regions = new Regions(this.codeMap, this.links);
    this.gate = new Gate(cpu, meter);
    cpu.storage.main.watcher = (address, length) => this.beforeStore(address, length);
  }

  run(): void {
    const { cpu, profile, gate } = this;
    while (cpu.count < cpu.stopAt) {
      const address = cpu.instructionAddress;
      if (gate.allowance > 0 || (profile.flags[address] & Flag.entry && this.link(address))) this.enter();
      else if (profile.flags[address] & Flag.interpreted) this.takeUntranslated();
      else if (this.eager || profile.isHot(address)) this.translate(address);
      else if (profile.hasSeenEnough) this.startDecoding();
      else profile.runStretch();
    }
  }

  private startDecoding(): void {
    if (!this.hasLoop) this.timed(() => this.links.place(LOOP_SLOT, decodingLoop(this.cpu)));
    this.hasLoop = true;
    this.gate.allowance = this.profile.lookAway();
  }

  private timed(work: () => void): void {
    const start = performance.now();
    work();
    if (this.meter) this.meter.translatingMilliseconds += performance.now() - start;
  }

  private noteDeparture(meter: Meter): void {
    const { storage, operations, instructionAddress: address } = this.cpu;
    const operation = findOperation(operations, storage.halfword(address), storage.word(address + 2));
    const mnemonic = operation?.instruction.mnemonic ?? "an invalid instruction";
    const isUsual = operation && (hasTemplate(operation) || mnemonic === "EX");
    meter.depart({ reason: isUsual ? "unusual" : "untranslated", mnemonic });
  }

  private drop(region: Region, reason: "overwritten" | "rebased" | "moved"): void {
    this.regions.remove(region);
    this.meter?.depart({ reason });
  }

  /** Says whether a region starts at the address, and makes sure of the link to it, which another may have displaced. */
  private link(address: number): boolean {
    const mode = modeOf(this.cpu);
    if (this.links.has(mode, address)) return true;
    const region = this.regions.at(mode, address);
    if (region) this.regions.link(region, address);
    return region !== undefined;
  }

  /** Its pages may have been moved, taken away or protected; or the lookaside buffer has only forgotten them. */
  private checkPlace(region: Region): void {
    const { storage } = this.cpu;
    const isInPlace = region.blocks.every(
      ([address, entry]) => storage.canFetch(address, 1) && storage.entryFor(address) === entry,
    );
    if (!isInPlace) this.drop(region, "moved");
  }

  /** Runs regions, and the decoding loop between them, for as long as one leads to another. */
  private enter(): void {
    const { cpu, gate, regions } = this;
    const before = cpu.count;
    const exit = gate.call(this.links.follow);
    if (exit === Exit.declined && gate.slot === LOOP_SLOT) this.takeUntranslated();
    else if (exit === Exit.declined) this.takeDeclined(regions.inSlot(gate.slot));
    else if (exit === Exit.wrongBase) this.rebase(regions.inSlot(gate.slot));
    else if (exit === Exit.misplaced) this.checkPlace(regions.inSlot(gate.slot));
    // The interpreter takes the last few, so that the run stops at exactly the count asked for.
    else if (cpu.count === before) while (cpu.count < cpu.stopAt) step(cpu);
    else if (gate.slot !== LOOP_SLOT && this.profile.isPlain(cpu.instructionAddress)) this.leaveForCold();
  }

  private leaveForCold(): void {
    this.profile.flags[this.cpu.instructionAddress] |= Flag.head;
    this.meter?.depart({ reason: "cold" });
  }

  private takeUntranslated(): void {
    if (this.meter) this.noteDeparture(this.meter);
    step(this.cpu);
  }

  private takeDeclined(region: Region): void {
    const { cpu, meter } = this;
    const guesses = region.guesses.get(cpu.instructionAddress);
    if (guesses?.some(({ register, value }) => (cpu.gpr[register] & ADDRESS_MASK) !== value)) {
      if (++region.wrongGuesses > PATIENCE * region.instructions.length) this.drop(region, "rebased");
    } else if (meter) this.noteDeparture(meter);
    if (cpu.count < cpu.stopAt) this.profile.step();
  }

  private rebase(region: Region): void {
    for (const address of region.instructions) this.rebased.add(address);
    this.drop(region, "rebased");
  }

  private translate(seed: number): void {
    if (this.cpu.storage.canFetch(seed, 6)) this.timed(() => this.install(this.plan(seed)));
    else this.profile.step();
  }

  private plan(seed: number): Plan {
    const { cpu, profile, codeMap } = this;
    const mode = modeOf(cpu);
    const wanted = (address: number): boolean => {
      if ((this.regions.at(mode, address)?.instructions.length ?? 0) > LARGEST_ABSORBED) return false;
      return this.eager || profile.isWarm(address);
    };
    return discover({ cpu, profile, codeMap, wanted, trustsBase: (address) => !this.rebased.has(address) }, seed);
  }

  private install(plan: Plan): void {
    const { entries, nodes, blocks } = plan;
    if (entries.size === 0) return;
    const { storage } = this.cpu;
    const own = new Set([...nodes.values()].flatMap(bytesOf).map((address) => storage.absoluteOf(address)));
    const dataAreas: Area[] = [];
    const vouchesFor = (address: number, length: number): boolean => {
      if (dataAreas.some((area) => area.address === address && area.length >= length)) return true;
      for (let at = address; at < address + length; at++) if (own.has(at)) return false;
      if (address + length > storage.size || this.codeMap.hasCode(address, length)) return false;
      dataAreas.push({ address, length });
      return true;
    };
    const { run, overrun } = compile(plan, this.cpu, vouchesFor);
    const guesses = new Map(
      [...nodes.values()].flatMap((node) => (node.guesses.length > 0 ? [[node.address, node.guesses]] : [])),
    );
    const [mode, instructions, bytes] = [modeOf(this.cpu), [...nodes.keys()], Int32Array.from(own).sort()];
    const region = { run, overrun, mode, entries, instructions, blocks, bytes, dataAreas, guesses, wrongGuesses: 0 };
    this.regions.add(region);
    for (const other of this.regions.storingInto(region)) this.drop(other, "overwritten");
    if (this.meter) this.meter.regions++;
    for (const address of instructions) this.profile.noteTranslated(address);
    for (const address of entries) this.profile.flags[address] |= Flag.entry;
  }

  private beforeStore(address: number, length: number): void {
    const { storage } = this.cpu;
    if (length > LONGEST_OPERAND && storage === storage.main) this.profile.forget(address, length);
    const reached = this.codeMap.reachedBy(address, length);
    if (reached) for (const region of this.regions.madeFrom(reached)) this.drop(region, "overwritten");
  }
}
