import { Offset } from "../memory.ts";
import { Census } from "./census.ts";
import {
  BUSY,
  CALM,
  CALM_SPACING,
  CROWDED,
  HECTIC,
  HECTIC_SPACING,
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
  /** A crowd has just come, and is yet to be judged. */
  hasNewCrowd = false;
  readonly census: Census;

  private readonly words: Int32Array;
  private seasonEnds = SEASON;
  private crowdedUntil = 0;
  /** What the last season calls for. */
  private seasonal = BUSY;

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
      this.seasonal = heatFor(this.declines, now);
      this.seasonEnds = now + SEASON;
      this.declines = 0;
    }
    this.heat = now < this.crowdedUntil ? CROWDED : this.seasonal;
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
}

/** The heat of a run that is not calm halves each time that the run has doubled, until it is nearly that of a calm one. */
function heatFor(declines: number, now: number): Heat {
  if (declines * CALM_SPACING < SEASON) return CALM;
  const { hot, warm } = declines * HECTIC_SPACING < SEASON ? BUSY : HECTIC;
  const halvings = Math.min(Math.floor(Math.log2(Math.max(now / LONG_RUN, 1))), Math.log2(hot / CALM.hot));
  return { hot: hot >> halvings, warm: warm >> halvings };
}
