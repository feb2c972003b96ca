import type { Cpu } from "../cpu.ts";
import { currentSubject, EXECUTE_OPCODE, type Subject } from "../instructions/branching.ts";
import { step } from "../interpreter.ts";
import { LARGEST_STORAGE } from "../memory.ts";

/** What is known of the instruction at an address. */
export const Flag = {
  /** The interpreter has run it. */
  seen: 1,
  /** Some region starts there, or once did. */
  entry: 2,
  /** It has no translation, so running it often is no reason to translate. */
  interpreted: 4,
} as const;

const MOST_TARGETS = 64;

/** Interprets, and learns from that which code is worth translating and where it leads. */
export class Profile {
  /** By address. Untouched pages of this take no memory. */
  readonly flags = new Uint8Array(LARGEST_STORAGE);
  /** Where each branch has gone. */
  readonly targets = new Map<number, number[]>();
  /** What each EX last executed. */
  readonly subjects = new Map<number, Subject>();

  constructor(private readonly cpu: Cpu) {}

  step(): void {
    const { cpu } = this;
    const address = cpu.instructionAddress;
    this.flags[address] |= Flag.seen;
    if (cpu.storage.byte(address) === EXECUTE_OPCODE) this.subjects.set(address, currentSubject(cpu, address));
    cpu.branched = false;
    step(cpu);
    if (cpu.branched) this.recordBranch(address, cpu.instructionAddress);
  }

  /** Runs up to the next branch taken, or to where a region may start. */
  runStretch(): void {
    const { cpu, flags } = this;
    do this.step();
    while (
      !cpu.branched &&
      cpu.count < cpu.stopAt &&
      !(flags[cpu.instructionAddress] & (Flag.entry | Flag.interpreted))
    );
  }

  private recordBranch(address: number, target: number): void {
    const targets = this.targets.get(address);
    if (!targets) this.targets.set(address, [target]);
    else if (targets.length < MOST_TARGETS && !targets.includes(target)) targets.push(target);
  }
}
