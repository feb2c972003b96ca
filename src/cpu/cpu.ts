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
}

/** Bits 12 to 15 of the PSW. */
export const State = { extendedControl: 8, machineCheck: 4, wait: 2, problem: 1 } as const;

/** The state of one processor. */
export class Cpu {
  readonly storage: Storage;
  /** Whoever records a run wraps these two, before it starts. */
  operations: OperationTable;
  supervisor: Supervisor;
  readonly timeOfDay: () => number;

  readonly gpr: Int32Array;
  /** Floating-point register R is at R / 2. */
  readonly fpr: BigUint64Array;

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

  constructor({ storage, operations, supervisor, timeOfDay }: CpuSettings) {
    this.storage = storage;
    this.operations = operations;
    this.supervisor = supervisor;
    this.timeOfDay = timeOfDay;
    this.gpr = new Int32Array(storage.memory.buffer, Offset.generalRegisters, 16);
    this.fpr = new BigUint64Array(storage.memory.buffer, Offset.floatRegisters, 4);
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
