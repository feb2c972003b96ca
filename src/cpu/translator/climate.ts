import { Offset } from "../memory.ts";
import { Census } from "./census.ts";
import { BUSY, CALM, CALM_SPACING, CROWDED, type Heat, LONG_RUN, LUKEWARM, SEASON, WATCHED } from "./thresholds.ts";

/** Says how often code must have run to be warm or hot. That depends on the last season, which the decoding loop's count times. */
export class Climate {
  heat = WATCHED;
  /** The lowest count at which the loop hands code over for a look. */
  firstLook = LUKEWARM;
  /** How many instructions the interpreter has had to take in this season. */
  declines = 0;
  /** A crowd has just come, and is yet to be judged. */
  hasNewCrowd = false;
  readonly census: Census;

  private readonly words: Int32Array;
  private seasonEnds = SEASON;
  private crowdedUntil = 0;
  private isCalm = false;

  constructor(memory: WebAssembly.Memory) {
    this.words = new Int32Array(memory.buffer);
    this.census = new Census(memory);
  }

  /** Then each routine keeps to its own region. Small regions are the quickest to make and to enter. */
  get isCrowded(): boolean {
    return this.heat === CROWDED;
  }

  advance(now: number): void {
    if (this.census.findsCrowd()) this.meetCrowd(now);
    if (now >= this.seasonEnds) {
      this.isCalm = this.declines * CALM_SPACING < SEASON;
      this.seasonEnds = now + SEASON;
      this.declines = 0;
    }
    this.heat = this.heatAt(now);
    this.firstLook = Math.max(this.heat.warm, LUKEWARM);
    this.words[Offset.firstLook >> 2] = this.firstLook;
    this.census.advance(now, this.heat === CALM || this.heat === CROWDED);
  }

  private meetCrowd(now: number): void {
    if (now < this.crowdedUntil) this.crowdedUntil = now + LONG_RUN;
    else this.hasNewCrowd = true;
  }

  /** Its routines are to be translated, each by itself. */
  admitCrowd(now: number): void {
    this.crowdedUntil = now + LONG_RUN;
    this.advance(now);
  }

  private heatAt(now: number): Heat {
    if (now < this.crowdedUntil) return CROWDED;
    return this.isCalm ? CALM : busyAt(now);
  }
}

/** A busy run's heat halves with each long run's worth of instructions, until code is as soon hot as in a calm one. */
const COOLING: readonly Heat[] = Array.from({ length: Math.log2(BUSY.hot / CALM.hot) + 1 }, (_, halvings) => ({
  hot: BUSY.hot >> halvings,
  warm: BUSY.warm >> halvings,
}));

const busyAt = (now: number): Heat => COOLING[Math.min(Math.floor(now / LONG_RUN), COOLING.length - 1)];
