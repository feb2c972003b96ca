/** Follows the code from a hot address, through its branches, calls and returns. */
import type { Format } from "../../isa/formats.ts";
import type { Cpu } from "../cpu.ts";
import { currentSubject, EXECUTE_OPCODE } from "../instructions/branching.ts";
import { ADDRESS_MASK } from "../memory.ts";
import { findOperation, type Operation } from "../operations.ts";
import type { CodeMap } from "./code-map.ts";
import { foldFrom } from "./fold.ts";
import { Frontier } from "./frontier.ts";
import type { Decoded, Guess } from "./instruction.ts";
import { NO_ADDRESSES, UNKNOWN } from "./knowledge.ts";
import type { Outline, Outlines } from "./outline.ts";
import { type Node, type Plan, planOf } from "./plan.ts";
import { Flag, type Profile } from "./profile.ts";

/** A branch with more targets than this goes by the region's list of entries. */
const MOST_PREDICTIONS = 24;
/** With more than this, they join the region only if it has room. */
const FEW_TARGETS = 3;
const NONE: readonly never[] = [];

export interface Survey {
  readonly cpu: Cpu;
  readonly profile: Profile;
  readonly codeMap: CodeMap;
  readonly outlines: Outlines;
  /** Says whether branches lead to an address often enough for the region to go on there. */
  readonly isWarm: (address: number) => boolean;
  /** Says whether the host would often mispredict a choice between two addresses. */
  readonly isErratic: (one: number, other: number) => boolean;
  /** Says whether the instruction at an address is not better left to another region. */
  readonly isFree: (address: number) => boolean;
  /** Says whether an instruction's base registers may be checked just once, on entry. */
  readonly trustsBase: (address: number) => boolean;
}

/** Where a region is to start, and what the general registers held there. */
export interface Seed {
  readonly address: number;
  readonly registers: Int32Array;
}

const BASE_FIELDS: ReadonlyMap<Format, number> = new Map([
  ...(["RX", "RXY", "RS", "RSY", "SI", "SIY"] as const).map((format) => [format, 1] as const),
  ["SS", 2],
  ["SS2", 2],
]);

/** How many of the halfwords after its first give a storage operand. What LA makes is seldom the same twice. */
function baseFieldCount({ instruction, format }: Operation): number {
  return instruction.actsAs === "LA" ? 0 : (BASE_FIELDS.get(format) ?? 0);
}

const baseOf = (tail: number, field: number): number => (tail >>> (field === 0 ? 28 : 12)) & 15;

class Discovery {
  private readonly nodes = new Map<number, Node>();
  private readonly entries = new Set<number>();
  private readonly starts = new Map<number, number>();
  /** The branches that go either way. */
  private readonly forks: Node[] = [];
  private readonly frontier = new Frontier();
  /** By register: what it held as a base in the code so far, which is the best guess for code that has had no look. */
  private readonly lastSeen: (number | undefined)[] = NO_ADDRESSES.map(() => undefined);
  /** A bit for each register: those used as bases, and those whose address may differ from the seed's. */
  private bases = 0;
  private unsteady = 0;

  constructor(
    private readonly survey: Survey,
    private readonly seed: Seed,
  ) {}

  plan(): Plan {
    const { survey, seed, nodes, entries, starts, frontier } = this;
    const { storage } = survey.cpu;
    this.addEntry(seed.address);
    frontier.add(seed.address);
    for (let address = frontier.next(0); address !== undefined; address = frontier.next(nodes.size)) {
      // A page that is absent now may come back.
      if (address === seed.address || (survey.isFree(address) && storage.canFetch(address, 2))) this.visit(address);
    }
    for (const fork of this.forks.sort((a, b) => a.address - b.address)) foldFrom({ nodes, starts }, fork);
    const steady = this.bases & ~this.unsteady;
    const bases = NO_ADDRESSES.map((_, r) => (steady & (1 << r) ? this.addressIn(r) : UNKNOWN));
    return planOf(storage, nodes, { entries, starts, bases });
  }

  private addressIn(register: number): number {
    return register === 0 ? 0 : this.seed.registers[register] & ADDRESS_MASK;
  }

  private addEntry(address: number): void {
    this.entries.add(address);
    this.starts.set(address, -1);
  }

  private visit(address: number): void {
    const { cpu, profile, outlines } = this.survey;
    const node = this.decode(address, cpu.storage.halfword(address));
    const outline = node && !this.isRestless(node) ? outlines.of(node) : undefined;
    const next = address + (node?.length ?? 0);
    if (!node || !outline?.isTranslatable) {
      profile.flags[address] |= Flag.interpreted;
      this.addEntry(next);
      if (this.survey.isWarm(next)) this.frontier.add(next);
      return;
    }
    this.nodes.set(address, node);
    node.fallsThrough = outline.branches !== "always";
    const isCall = !node.fallsThrough && node.operation.instruction.operands[0].kind !== "mask";
    const goesOn = outline.branches === "never" || ((node.fallsThrough || isCall) && this.survey.isWarm(next));
    if (goesOn) this.frontier.add(next);
    if (isCall) this.addEntry(next);
    if (profile.flags[address] & Flag.entry) this.addEntry(address);
    if (outline.branches !== "never") this.follow(node);
    this.noteBases(node, outline);
  }

  private decode(address: number, head: number): Node | undefined {
    const { cpu, codeMap } = this.survey;
    const { storage } = cpu;
    if (address & 1 || address + 6 > ADDRESS_MASK || !storage.canFetch(address, 6)) return undefined;
    const tail = storage.word(address + 2);
    const operation = findOperation(cpu.operations, head, tail);
    if (!operation || head & operation.forbiddenRegisterBits) return undefined;
    return {
      address,
      length: operation.instruction.length,
      operation,
      head,
      tail,
      secondByte: storage.byte(address + 1),
      patched: codeMap.isRestless(storage.absoluteOf(address + 1)),
      guesses: this.guessesFor(address, operation, tail),
      subject: head >> 8 === EXECUTE_OPCODE ? this.decodeSubject(address) : undefined,
      fallsThrough: true,
      branches: false,
      skips: undefined,
      predictions: NONE,
    };
  }

  private guessesFor(address: number, operation: Operation, tail: number): readonly Guess[] {
    const guesses: Guess[] = [];
    for (let field = 0, count = baseFieldCount(operation); field < count; field++) {
      const register = baseOf(tail, field);
      const value = this.survey.profile.steadyBase(address + 2 + 2 * field);
      if (register !== 0 && value !== undefined) guesses.push({ register, value });
    }
    return guesses;
  }

  /** The operation code is what storage holds now; the second byte is as the EX last modified it. */
  private decodeSubject(execute: number): Decoded | undefined {
    const { cpu, profile } = this.survey;
    const { address, head } = profile.subjects.get(execute) ?? currentSubject(cpu, execute);
    if (!cpu.storage.canFetch(address, 2) || cpu.storage.byte(address) === EXECUTE_OPCODE) return undefined;
    return this.decode(address, (cpu.storage.byte(address) << 8) | (head & 0xff));
  }

  /** Whether the program keeps changing a byte that a region cannot take at run time. */
  private isRestless({ address, length, subject }: Decoded): boolean {
    const { cpu, codeMap } = this.survey;
    if (!codeMap.hasPatches) return false;
    for (let at = address; at < address + length; at++) {
      if (at !== address + 1 && codeMap.isRestless(cpu.storage.absoluteOf(at))) return true;
    }
    return subject !== undefined && this.isRestless(subject);
  }

  private follow(node: Node): void {
    const targets = this.targetsOf(node);
    const isPredicted = targets.length <= MOST_PREDICTIONS;
    node.branches = true;
    if (isPredicted) node.predictions = targets;
    const isFork = node.fallsThrough && targets.length === 1 && targets[0] > node.address;
    if (isFork && this.survey.isErratic(node.address + node.length, targets[0])) this.forks.push(node);
    for (const target of targets) {
      // A region that runs out of fuel stops at the head of a loop, and must start there again. Nor is anything known there.
      if (target <= node.address || !isPredicted) this.addEntry(target);
      else this.starts.set(target, Math.min(this.starts.get(target) ?? target, node.address));
      if (!this.survey.isWarm(target)) continue;
      if (targets.length <= FEW_TARGETS) this.frontier.add(target);
      else if (!this.survey.profile.climate.isCrowded) this.frontier.addIfRoom(target);
    }
  }

  /** Where a branch must go, or has gone; if it never has, where it would go with the seed's registers. */
  private targetsOf({ address, operation: { format }, head, tail, guesses }: Decoded): readonly number[] {
    if (format === "RSI" || format === "RIL")
      return [(address + 2 * (format === "RSI" ? tail >> 16 : tail)) & ADDRESS_MASK];
    const seen = this.survey.profile.targets.get(address);
    if (format === "RR") return seen ?? [this.addressIn(head & 15)];
    const [base, index] = [baseOf(tail, 0), format === "RX" ? head & 15 : 0];
    const isFixed = index === 0 && (base === 0 || guesses.length > 0);
    if (seen && !isFixed) return seen;
    const origin = guesses.length > 0 ? guesses[0].value : (this.lastSeen[base] ?? this.addressIn(base));
    return [(origin + this.addressIn(index) + ((tail >> 16) & 0xfff)) & ADDRESS_MASK];
  }

  private noteBases({ address, operation, tail }: Decoded, { branches, changes }: Outline): void {
    const { profile, trustsBase } = this.survey;
    this.unsteady |= changes;
    for (let field = 0, count = baseFieldCount(operation); field < count; field++) {
      const register = baseOf(tail, field);
      const seen = profile.steadyBase(address + 2 + 2 * field);
      const hasVaried = profile.hasVaried(address + 2 + 2 * field);
      if (register !== 0 && seen !== undefined) this.lastSeen[register] = seen;
      if (register === 0 || (seen === undefined && branches === "never" && !hasVaried)) continue;
      const isSteady = !hasVaried && (seen === undefined || seen === this.addressIn(register)) && trustsBase(address);
      this.bases |= 1 << register;
      if (!isSteady) this.unsteady |= 1 << register;
    }
  }
}

export function discover(survey: Survey, seed: Seed): Plan {
  return new Discovery(survey, seed).plan();
}
