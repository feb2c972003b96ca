import { instructionLength } from "../../isa/formats.ts";
import type { Cpu } from "../cpu.ts";
import { currentSubject, EXECUTE_OPCODE, type Subject } from "../instructions/branching.ts";
import { step } from "../interpreter.ts";
import { ADDRESS_MASK, BLOCK_SHIFT, BLOCKS, LARGEST_STORAGE } from "../memory.ts";
import {
  HOT,
  LATE_WEIGHT,
  LONG_RUN,
  LUKEWARM,
  MOST_DOUBLINGS,
  NOVELTY,
  SAMPLE,
  UNWATCHED,
  WARM,
  WATCHED,
  WEIGHT,
} from "./thresholds.ts";

/** What is known of the instruction at an address. */
export const Flag = {
  /** Some region starts there, or once did. */
  entry: 1,
  /** It has no translation, so running it often is no reason to translate. */
  interpreted: 2,
  /** A loop, a call, a return or a region leads there, which makes it a better start for a region than what follows it. */
  head: 4,
} as const;

const MOST_TARGETS = 64;
/** Endless new code must not grow what is kept of branches without end. */
const MOST_BRANCHES = 50_000;
/** A branch that goes forward by less than this is taken for one within a routine. */
const SHORT_BRANCH = 256;
const VARIED = -1;
/** Halfwords that lie this many apart share what is known of them. That can only mislead a guess, and it saves memory. */
const HALFWORDS = 1 << 20;
const slotOf = (address: number): number => (address >> 1) & (HALFWORDS - 1);

/** Interprets, and learns from that which code is worth translating and where it leads. */
export class Profile {
  /** By address. Untouched pages of this take no memory. */
  readonly flags = new Uint8Array(LARGEST_STORAGE);
  /** Where each branch has gone. */
  readonly targets = new Map<number, number[]>();
  /** What each EX last executed. */
  readonly subjects = new Map<number, Subject>();
  /** For each halfword that is a base and a displacement: one more than the address in that register, while it is steady. */
  private readonly bases = new Int32Array(HALFWORDS);
  /** By halfword: how often the instruction has been interpreted, and how often translated. */
  private readonly counts = new Int32Array(HALFWORDS);
  private readonly translations = new Uint8Array(HALFWORDS);
  /** The blocks in which it has seen code. */
  private readonly visited = new Uint8Array(BLOCKS);
  /** How many instructions it has yet to watch before it looks away, and whether it has ever done so. */
  private toWatch = LUKEWARM;
  private isSampling = false;
  private weight = 1;
  private looks = 0;
  private seed = 1;

  /** Nothing is noted of an instruction until it has run `cold` times. */
  constructor(
    private readonly cpu: Cpu,
    private readonly cold = WARM / 2,
  ) {}

  isWarm(address: number): boolean {
    return this.counts[slotOf(address)] >= WARM;
  }

  isHot(address: number): boolean {
    const count = this.counts[slotOf(address)];
    return (
      count >= HOT && count >= HOT << (this.translations[slotOf(address)] + (this.flags[address] & Flag.head ? 0 : 1))
    );
  }

  /** No region starts there, and nothing keeps one from doing so. */
  isPlain(address: number): boolean {
    return (this.flags[address] & (Flag.entry | Flag.interpreted)) === 0;
  }

  /** Other code has been loaded there, or data. */
  forget(address: number, length: number): void {
    if (!this.visited.subarray(address >> BLOCK_SHIFT, ((address + length) >> BLOCK_SHIFT) + 1).includes(1)) return;
    const first = slotOf(address);
    this.counts.fill(0, first, first + (length >> 1));
    this.bases.fill(0, first, first + (length >> 1));
  }

  noteTranslated(address: number): void {
    this.counts[slotOf(address)] = WARM;
    this.translations[slotOf(address)] = Math.min(this.translations[slotOf(address)] + 1, MOST_DOUBLINGS);
  }

  step(): void {
    const { cpu } = this;
    const address = cpu.instructionAddress;
    const count = this.counts[slotOf(address)] + this.weight;
    this.counts[slotOf(address)] = count;
    this.toWatch -= count === 1 && !this.isSampling ? NOVELTY : 1;
    this.visited[address >> BLOCK_SHIFT] = 1;
    cpu.branched = false;
    if (this.isSampling || (count > this.cold && (count <= 2 * WARM || count % SAMPLE === 0)))
      this.stepAndRecord(address);
    else step(cpu);
  }

  private stepAndRecord(address: number): void {
    const { cpu } = this;
    const opcode = cpu.storage.byte(address);
    for (let field = 2; field < instructionLength(opcode); field += 2) this.recordBase(address + field);
    if (opcode === EXECUTE_OPCODE) this.subjects.set(address, currentSubject(cpu, address));
    step(cpu);
    if (cpu.branched) this.recordBranch(address, cpu.instructionAddress);
  }

  /** Runs up to where a region may start, or should. */
  runStretch(): void {
    const { cpu } = this;
    do {
      this.step();
      if (cpu.branched && (this.toWatch <= 0 || this.isHot(cpu.instructionAddress))) return;
    } while (cpu.count < cpu.stopAt && this.isPlain(cpu.instructionAddress));
  }

  get hasSeenEnough(): boolean {
    return this.toWatch <= 0;
  }

  /** Gives the number of instructions that may run unseen. It varies, so as not to fall in step with a loop. */
  lookAway(): number {
    this.isSampling = true;
    this.toWatch = WATCHED;
    this.weight = ++this.looks < LONG_RUN ? WEIGHT : LATE_WEIGHT;
    this.seed = (this.seed * 75) % 65537;
    return (UNWATCHED >> 1) + (this.seed % UNWATCHED);
  }

  private recordBase(field: number): void {
    const { bases, cpu } = this;
    const before = bases[slotOf(field)];
    if (before === VARIED) return;
    const register = cpu.storage.byte(field) >> 4;
    const now = register === 0 ? 0 : (cpu.gpr[register] & ADDRESS_MASK) + 1;
    bases[slotOf(field)] = before === 0 || before === now ? now : VARIED;
  }

  /** The address that the base register of a field has always held. */
  steadyBase(field: number): number | undefined {
    const found = this.bases[slotOf(field)];
    return found > 0 ? found - 1 : undefined;
  }

  hasVaried(field: number): boolean {
    return this.bases[slotOf(field)] === VARIED;
  }

  private recordBranch(address: number, target: number): void {
    if (target <= address || target >= address + SHORT_BRANCH) this.flags[target] |= Flag.head;
    if (this.targets.size > MOST_BRANCHES) this.targets.clear();
    const targets = this.targets.get(address);
    if (!targets) this.targets.set(address, [target]);
    else if (targets.length < MOST_TARGETS && !targets.includes(target)) targets.push(target);
  }
}
