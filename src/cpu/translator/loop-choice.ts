import type { Cpu } from "../cpu.ts";
import { type Operation, operationsAt } from "../operations.ts";
import { decodingLoop } from "./decoding-loop.ts";
import { isHeavy, type LoopKind } from "./loop-kind.ts";
import { hasTemplate } from "./operation.ts";
import type { RegionFunction } from "./region-function.ts";
import { HEAVY_PATIENCE, HEAVY_SPACING } from "./thresholds.ts";

/** Makes a decoding loop with no more than the run has needed, and says when that must be made anew. */
export class LoopChoice {
  /** By the first byte of the operation code, and then by the mask that an instruction may have. */
  private readonly heavyCodes: (readonly boolean[] | undefined)[] = Array(256).fill(undefined);
  private heavyInstructions = 0;
  private checksFetchKeys = false;

  constructor(
    private readonly cpu: Cpu,
    private kind: LoopKind,
  ) {}

  make(): RegionFunction {
    this.checksFetchKeys = this.cpu.storage.hasFetchProtection;
    return decodingLoop(this.cpu, this.kind);
  }

  /** Whether the loop has no code for the next instruction only because it is the lean one. */
  get lacksNext(): boolean {
    if (this.kind !== "lean") return false;
    const { storage, operations, instructionAddress: address } = this.cpu;
    const head = storage.halfword(address);
    const opcode = head >> 8;
    this.heavyCodes[opcode] ??= heavyMasks(operationsAt(operations, opcode));
    return this.heavyCodes[opcode][head & 15];
  }

  /** The loop has run so many instructions in all, and declined the next. Says whether it should be made anew. */
  isOutgrown(decoded: number): boolean {
    if (!this.checksFetchKeys && this.cpu.storage.hasFetchProtection) return true;
    if (!this.lacksNext || ++this.heavyInstructions < HEAVY_PATIENCE + decoded / HEAVY_SPACING) return false;
    this.kind = "full";
    return true;
  }
}

function heavyMasks(operations: readonly Operation[]): boolean[] {
  return Array.from({ length: 16 }, (_, mask) => operations.some((each) => hasTemplate(each) && isHeavy(each, mask)));
}
