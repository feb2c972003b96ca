import type { ProgramException } from "./exceptions.ts";
import { ADDRESS_MASK, Offset } from "./memory.ts";
import type { OperationTable } from "./operations.ts";
import type { Storage } from "./storage.ts";

/** Takes the interruptions: the guest's own code through low storage, or a run-time written in TypeScript. */
export interface Supervisor {
  supervisorCall(cpu: Cpu, number: number): void;
  programInterruption(cpu: Cpu, exception: ProgramException): void;
}

export interface CpuSettings {
  readonly storage: Storage;
  readonly operations: OperationTable;
  readonly supervisor: Supervisor;
  /** Microseconds since 1970. */
  readonly timeOfDay: () => number;
  /** 1 for the second processor of a machine. */
  readonly number?: number;
}

/** Bits 12 to 15 of the PSW. */
export const State = { extendedControl: 8, machineCheck: 4, wait: 2, problem: 1 } as const;

/** The state of one processor. */
export class Cpu {
  storage: Storage;
  /** Whoever records a run wraps these two, before it starts. */
  operations: OperationTable;
  supervisor: Supervisor;
  readonly timeOfDay: () => number;

  readonly gpr: Int32Array;
  /** Floating-point register R is at R / 2. */
  readonly fpr: BigUint64Array;
  readonly controlRegisters: Int32Array;
  /** What bit 12 of the PSW means in this model. */
  bit12: "invalid" | "extended" | "ascii" = "invalid";
  /** Hears of each change of the system mask or of the whole PSW. */
  onPswChange: (() => void) | undefined = undefined;
  /** The bits of an invalid EC PSW that have no other place here. */
  strayBits: readonly [left: number, right: number] = [0, 0];

  systemMask = 0;
  state = 0;
  conditionCode = 0;
  programMask = 0;
  instructionAddress = 0;
  /** In bytes, of the instruction last begun. Under EXECUTE it stays that of the EX. */
  instructionLength = 0;

  /** Instructions begun so far. An EX and its subject count as one. */
  count = 0;
  /** An engine runs until `count` reaches this. */
  stopAt = 0;
  /** Waiting, or ended by its supervisor. */
  halted = false;
  /** Set by each branch that is taken; whoever wants to know clears it first. */
  branched = false;
  /** STORE CLOCK never gives the same value twice. */
  lastClockValue = 0n;

  constructor({ storage, operations, supervisor, timeOfDay, number = 0 }: CpuSettings) {
    this.storage = storage;
    this.operations = operations;
    this.supervisor = supervisor;
    this.timeOfDay = timeOfDay;
    const offset = number * Offset.secondProcessor;
    this.gpr = new Int32Array(storage.memory.buffer, offset + Offset.generalRegisters, 16);
    this.fpr = new BigUint64Array(storage.memory.buffer, offset + Offset.floatRegisters, 4);
    this.controlRegisters = new Int32Array(storage.memory.buffer, offset + Offset.controlRegisters, 16);
  }

  /** A System/360 in this mode gives decimal results the signs and zones of USASCII-8. */
  get isAscii(): boolean {
    return (this.state & State.extendedControl) !== 0 && this.bit12 === "ascii";
  }

  branch(address: number): void {
    this.instructionAddress = address & ADDRESS_MASK;
    this.branched = true;
  }

  halt(): void {
    this.halted = true;
    this.stopAt = 0;
  }
}
