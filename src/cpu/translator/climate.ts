import { Offset } from "../memory.ts";
import { CROWD, HOT, HOT_IN_LOOP, LONG_RUN, LUKEWARM, WARM_IN_CROWD, WARM_RATIO } from "./thresholds.ts";

/** A crowd gathers while the loop runs so many instructions. At five to a block, it then accounts for a good part of them. */
const GATHERING = 20 * CROWD * LUKEWARM;

/** Says how often code must have run to be warm or hot, which depends on what the run has been like. */
export class Climate {
  hot = HOT;
  warm = HOT / 8;
  firstLook = LUKEWARM;
  /** Then each routine keeps to its own region. Small regions are the quickest to make and to enter. */
  isCrowded = false;
  private readonly words: Int32Array;
  /** Times go by the instructions that the decoding loop has run. */
  private gatheringEnds = 0;
  private crowdedUntil = 0;

  constructor({ buffer }: WebAssembly.Memory) {
    this.words = new Int32Array(buffer);
    this.words[Offset.newcomers >> 2] = 0;
  }

  advance(now: number): void {
    const { words } = this;
    if (words[Offset.newcomers >> 2] >= CROWD) this.crowdedUntil = now + LONG_RUN;
    if (now >= this.gatheringEnds) {
      words[Offset.newcomers >> 2] = 0;
      this.gatheringEnds = now + GATHERING;
    }
    const halvings = Math.min(Math.floor(now / LONG_RUN), 31);
    this.isCrowded = now < this.crowdedUntil;
    this.hot = this.isCrowded ? HOT : Math.max(HOT_IN_LOOP >> halvings, 2 * HOT);
    this.firstLook = Math.max(this.hot / WARM_RATIO, LUKEWARM);
    this.warm = this.isCrowded ? WARM_IN_CROWD : this.firstLook;
    words[Offset.firstLook >> 2] = this.firstLook;
  }
}
