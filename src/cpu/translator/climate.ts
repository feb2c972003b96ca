import { Offset } from "../memory.ts";
import {
  BUSY,
  CALM,
  CALM_SPACING,
  CROWD,
  CROWDED,
  type Heat,
  LONG_RUN,
  LUKEWARM,
  SEASON,
  WATCHED,
} from "./thresholds.ts";

/** Says how often code must have run to be warm or hot. That depends on the last season, which the decoding loop's count times. */
export class Climate {
  heat = WATCHED;
  /** The lowest count at which the loop hands code over for a look. */
  firstLook = LUKEWARM;
  /** How many instructions the interpreter has had to take in this season. */
  declines = 0;

  private readonly words: Int32Array;
  private seasonEnds = SEASON;
  private crowdedUntil = 0;
  private isCalm = false;

  constructor({ buffer }: WebAssembly.Memory) {
    this.words = new Int32Array(buffer);
    this.words[Offset.newcomers >> 2] = 0;
  }

  /** Then each routine keeps to its own region. Small regions are the quickest to make and to enter. */
  get isCrowded(): boolean {
    return this.heat === CROWDED;
  }

  /** A block has grown lukewarm. The loop counts those that it comes to itself. */
  noteNewcomer(): void {
    this.words[Offset.newcomers >> 2]++;
  }

  advance(now: number): void {
    const { words } = this;
    if (words[Offset.newcomers >> 2] >= CROWD) this.crowdedUntil = now + LONG_RUN;
    if (now >= this.seasonEnds) {
      this.isCalm = this.declines * CALM_SPACING < SEASON;
      this.seasonEnds = now + SEASON;
      this.declines = words[Offset.newcomers >> 2] = 0;
    }
    this.heat = now < this.crowdedUntil ? CROWDED : this.isCalm ? CALM : busyAt(now);
    this.firstLook = Math.max(this.heat.warm, LUKEWARM);
    words[Offset.firstLook >> 2] = this.firstLook;
  }
}

/** A busy run's heat halves with each long run's worth of instructions, until it is that of a calm one. */
const COOLING: readonly Heat[] = Array.from({ length: Math.log2(BUSY.hot / CALM.hot) }, (_, halvings) => ({
  hot: BUSY.hot >> halvings,
  warm: BUSY.warm >> halvings,
}));

const busyAt = (now: number): Heat => COOLING[Math.floor(now / LONG_RUN)] ?? CALM;
