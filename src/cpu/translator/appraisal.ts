import type { Cpu } from "../cpu.ts";
import { step } from "../interpreter.ts";
import { isLeap } from "./leaps.ts";
import { APPRAISED, LONG_STRIDE, MOST_PHRASES } from "./thresholds.ts";

/**
 * Judges from a trace whether a crowd's translation would run any faster than the decoding loop. It would not if the
 * code is both monotonous, so that the host foresees each of the loop's jumps, and choppy, so that in a translation it
 * would keep coming to code that has left its caches.
 */
export class Appraisal {
  private instructions = 0;
  private leaps = 0;
  private readonly addresses = new Set<number>();
  /** A phrase is three operation codes in a row. */
  private readonly phrases = new Set<number>();
  private phrase = 0;

  /** Runs the processor until the trace is complete, or its slice is over. */
  trace(cpu: Cpu): void {
    for (; !this.isComplete && cpu.count < cpu.stopAt; this.instructions++) {
      const address = cpu.instructionAddress;
      this.addresses.add(address);
      this.phrase = ((this.phrase << 8) | cpu.storage.byte(address)) & 0xffffff;
      this.phrases.add(this.phrase);
      step(cpu);
      if (isLeap(address, cpu.instructionAddress)) this.leaps++;
    }
  }

  get isComplete(): boolean {
    return this.instructions >= APPRAISED;
  }

  get favoursTranslating(): boolean {
    const hasMissedCrowd = this.addresses.size < APPRAISED / 4;
    return hasMissedCrowd || this.phrases.size > MOST_PHRASES || this.instructions >= LONG_STRIDE * this.leaps;
  }
}
