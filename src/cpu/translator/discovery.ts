import type { Format } from "../../isa/formats.ts";
import type { Cpu } from "../cpu.ts";
import { currentSubject, EXECUTE_OPCODE, type Subject } from "../instructions/branching.ts";
import { effectiveAddress } from "../interpreter.ts";
import { ADDRESS_MASK, BLOCK_SHIFT } from "../memory.ts";
import { findOperation, type Operation } from "../operations.ts";
import { assumptionsOf, modeOf } from "./assumptions.ts";
import type { CodeMap } from "./code-map.ts";
import { known } from "./condition.ts";
import { RegionFrame } from "./frame.ts";
import { Frontier } from "./frontier.ts";
import { type Decoded, translateInstruction } from "./instruction.ts";
import { Knowledge } from "./knowledge.ts";
import { Flag, type Profile } from "./profile.ts";

/** A branch with more targets than this goes by the region's table of entries. */
const MOST_PREDICTIONS = 3;

export interface Node extends Decoded {
  fallsThrough: boolean;
  /** The targets that a branch tests for and jumps to directly. */
  predictions: readonly number[];
}

/** The code that one region will hold. */
export interface Plan {
  readonly nodes: ReadonlyMap<number, Node>;
  /** Where the region can be entered. Each costs its loops a little speed, so not every block is one. */
  readonly entries: ReadonlySet<number>;
  /** Base registers that the region never changes, with the address in each. */
  readonly bases: ReadonlyMap<number, number>;
  /** In a view of storage, an address in each block of the code, and the lookaside entry that it has. */
  readonly blocks: readonly (readonly [address: number, entry: number])[];
}

export interface Survey {
  readonly cpu: Cpu;
  readonly profile: Profile;
  readonly codeMap: CodeMap;
  /** Says whether the instruction at an address belongs in the region. */
  readonly wanted: (address: number) => boolean;
  /** Says whether an instruction's base registers may be checked just once, on entry. */
  readonly trustsBase: (address: number) => boolean;
}

const BASE_FIELDS: Partial<Record<Format, number>> = { RX: 1, RXY: 1, RS: 1, RSY: 1, SI: 1, SIY: 1, SS: 2, SS2: 2 };

interface BaseField {
  readonly register: number;
  /** The address of the halfword that names it. */
  readonly field: number;
}

/** Those of the storage operands. What LA makes is seldom the same twice. */
function baseFields(address: number, { instruction, format }: Operation, tail: number): BaseField[] {
  const count = instruction.actsAs === "LA" ? 0 : (BASE_FIELDS[format] ?? 0);
  const fields = [
    { register: tail >>> 28, field: address + 2 },
    { register: (tail >> 12) & 15, field: address + 4 },
  ];
  return fields.slice(0, count).filter(({ register }) => register !== 0);
}

function decode(survey: Survey, { address, head }: Subject): Node | undefined {
  const { cpu, codeMap, profile } = survey;
  if (address & 1 || address + 6 > ADDRESS_MASK || !cpu.storage.canFetch(address, 6)) return undefined;
  const operation = findOperation(cpu.operations, head, cpu.storage.word(address + 2));
  if (!operation || head & operation.forbiddenRegisterBits) return undefined;
  const { length } = operation.instruction;
  const [secondByte, tail] = [cpu.storage.byte(address + 1), cpu.storage.word(address + 2)];
  return {
    address,
    length,
    operation,
    head,
    tail,
    secondByte,
    patched: codeMap.isRestless(cpu.storage.absoluteOf(address + 1)),
    guesses: baseFields(address, operation, tail).flatMap((base) => {
      const value = profile.steadyBase(base.field);
      return value === undefined ? [] : { register: base.register, value };
    }),
    subject: head >> 8 === EXECUTE_OPCODE ? decodeSubject(survey, address) : undefined,
    fallsThrough: true,
    predictions: [],
  };
}

/** The operation code is what storage holds now; the second byte is as the EX last modified it. */
function decodeSubject(survey: Survey, execute: number): Decoded | undefined {
  const { cpu, profile } = survey;
  const { address, head } = profile.subjects.get(execute) ?? currentSubject(cpu, execute);
  if (!cpu.storage.canFetch(address, 2) || cpu.storage.byte(address) === EXECUTE_OPCODE) return undefined;
  return decode(survey, { address, head: (cpu.storage.byte(address) << 8) | (head & 0xff) });
}

/** The bytes of storage that the translation of an instruction relies on. */
export function bytesOf({ address, length, patched, subject }: Decoded): number[] {
  const bytes = subject ? bytesOf(subject) : [];
  for (let at = address; at < address + length; at++) if (!patched || at !== address + 1) bytes.push(at);
  return bytes;
}

/** Where a branch has gone or, if it never has, where it would go with the registers as they are. */
function targetsOf({ cpu, profile }: Survey, { address, operation, head, tail }: Decoded): readonly number[] {
  const index = operation.format === "RX" ? head & 15 : 0;
  const guess =
    operation.format === "RR" ? cpu.gpr[head & 15] & ADDRESS_MASK : effectiveAddress(cpu, tail >> 16, index);
  return profile.targets.get(address) ?? [guess];
}

function blocksOf({ storage }: Cpu, nodes: Iterable<Node>): Plan["blocks"] {
  if (storage === storage.main) return [];
  const starts = new Set([...nodes].flatMap(bytesOf).map((address) => (address >> BLOCK_SHIFT) << BLOCK_SHIFT));
  return [...starts].map((address) => [address, storage.entryFor(address)]);
}

/** Follows the code from `seed`, through its branches, calls and returns. */
export function discover(survey: Survey, seed: number): Plan {
  const { cpu, profile, codeMap } = survey;
  const assumptions = assumptionsOf(cpu.storage, modeOf(cpu));
  const nodes = new Map<number, Node>();
  const entries = new Set([seed]);
  const steadyBases = new Map<number, boolean>();
  // A trial translation tells whether an instruction has one, whether it branches, and which registers it changes.
  const trial = new RegionFrame();
  const frontier = new Frontier(seed);

  for (const address of frontier.addresses(() => nodes.size)) {
    if (address !== seed && !survey.wanted(address)) continue;
    // A page that is absent now may come back.
    if (address !== seed && !cpu.storage.canFetch(address, 2)) continue;
    const decoded = decode(survey, { address, head: cpu.storage.halfword(address) });
    const steady = decoded && !bytesOf(decoded).some((at) => codeMap.isRestless(cpu.storage.absoluteOf(at)));
    const outcome = steady
      ? translateInstruction(decoded, trial, assumptions, known(trial.conditionCode), new Knowledge())
      : undefined;
    const next = address + (decoded?.length ?? 0);
    if (!decoded || !outcome || outcome.alwaysDeclines || (decoded.subject && outcome.branch)) {
      profile.flags[address] |= Flag.interpreted;
      entries.add(next);
      frontier.add(next);
      continue;
    }
    const target = outcome.branch?.target;
    const targets = target === undefined ? [] : typeof target === "number" ? [target] : targetsOf(survey, decoded);
    const predictions = targets.length <= MOST_PREDICTIONS ? targets : [];
    const fallsThrough = outcome.branch?.condition !== 1;
    const isCall = !fallsThrough && decoded.operation.instruction.operands[0].kind !== "mask";
    nodes.set(address, Object.assign(decoded, { fallsThrough, predictions }));
    if (fallsThrough || isCall) frontier.add(next);
    if (isCall) entries.add(next);
    if (profile.flags[address] & Flag.entry) entries.add(address);
    for (const each of targets) {
      if (predictions.length > 0) frontier.add(each);
      else frontier.addIfRoom(each);
      // A region that runs out of fuel stops at the head of a loop, and must start there again.
      if (each <= address || predictions.length === 0) entries.add(each);
    }
    for (const { register, field } of baseFields(address, decoded.operation, decoded.tail)) {
      const seen = profile.steadyBase(field);
      if (seen === undefined && !outcome.branch && !profile.hasVaried(field)) continue;
      const now = cpu.gpr[register] & ADDRESS_MASK;
      const isSteady = (seen ?? now) === now && !profile.hasVaried(field) && survey.trustsBase(address);
      steadyBases.set(register, (steadyBases.get(register) ?? true) && isSteady);
    }
  }
  const constant = [...steadyBases].filter(([r, isSteady]) => isSteady && !trial.writesGpr(r));
  return {
    nodes,
    entries: new Set([...entries].filter((address) => nodes.has(address))),
    bases: new Map(constant.map(([r]) => [r, cpu.gpr[r] & ADDRESS_MASK])),
    blocks: blocksOf(cpu, nodes.values()),
  };
}
