import type { Cpu } from "../cpu.ts";
import { decodingLoop, isHeavy } from "./decoding-loop.ts";
import { hasTemplate } from "./operation.ts";
import type { RegionFunction } from "./region-function.ts";
import { HEAVY_PATIENCE, HEAVY_SPACING } from "./thresholds.ts";

/** Makes the lean decoding loop first, and the full one if the interpreter has to step in too often. */
export class LoopChoice {
  /** By the first byte of the operation code. */
  private readonly heavyCodes: readonly boolean[];
  private isLean = true;
  private heavyInstructions = 0;

  constructor(private readonly cpu: Cpu) {
    this.heavyCodes = cpu.operations.simple.map((each) => each !== undefined && hasTemplate(each) && isHeavy(each));
  }

  make(): RegionFunction {
    return decodingLoop(this.cpu, this.isLean ? "lean" : "full");
  }

  /** Whether the loop has no code for the next instruction only because it is the lean one. */
  get lacksNext(): boolean {
    const { storage, instructionAddress } = this.cpu;
    return this.isLean && this.heavyCodes[storage.byte(instructionAddress)];
  }

  /** The loop has run so many instructions in all, and declined the next. Says whether it should be made anew. */
  isOutgrown(decoded: number): boolean {
    if (!this.lacksNext) return false;
    this.isLean = ++this.heavyInstructions < HEAVY_PATIENCE + decoded / HEAVY_SPACING;
    return !this.isLean;
  }
}
