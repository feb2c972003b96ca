import { Offset } from "../memory.ts";
import { Appraisal } from "./appraisal.ts";
import {
  BUSY,
  CALM,
  CALM_SPACING,
  CROWD,
  CROWDED,
  type Heat,
  LONG_RUN,
  LUKEWARM,
  RESIDENT,
  SEASON,
  SPARING,
  WATCHED,
} from "./thresholds.ts";

/** Says how often code must have run to be warm or hot. That depends on the last season, which the decoding loop's count times. */
export class Climate {
  heat = WATCHED;
  /** The lowest count at which the loop hands code over for a look. */
  firstLook = LUKEWARM;
  /** How many instructions the interpreter has had to take in this season. */
  declines = 0;
  /** Of a crowd that has just come. */
  appraisal: Appraisal | undefined = undefined;

  private readonly words: Int32Array;
  private seasonEnds = SEASON;
  private crowdedUntil = 0;
  private isCalm = false;
  /** The last crowd is better left to the decoding loop. */
  private sparesCrowd = false;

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
    if (words[Offset.newcomers >> 2] >= CROWD) this.meetCrowd(now);
    if (this.appraisal?.isComplete) this.judgeCrowd(this.appraisal, now);
    if (now >= this.seasonEnds) {
      this.isCalm = this.declines * CALM_SPACING < SEASON;
      this.seasonEnds = now + SEASON;
      this.declines = 0;
      if (!this.sparesCrowd) words[Offset.newcomers >> 2] = 0;
    }
    this.heat = this.heatAt(now);
    this.firstLook = Math.max(this.heat.warm, LUKEWARM);
    words[Offset.firstLook >> 2] = this.firstLook;
    words[Offset.isCounting >> 2] = Number(!this.sparesCrowd || now % (SPARING * SEASON) < SEASON);
  }

  private meetCrowd(now: number): void {
    this.words[Offset.newcomers >> 2] = 0;
    if (now < this.crowdedUntil) this.crowdedUntil = now + LONG_RUN;
    else this.appraisal ??= new Appraisal();
  }

  private judgeCrowd({ favoursTranslating }: Appraisal, now: number): void {
    this.appraisal = undefined;
    this.sparesCrowd = !favoursTranslating;
    if (favoursTranslating) this.crowdedUntil = now + LONG_RUN;
  }

  private heatAt(now: number): Heat {
    if (now < this.crowdedUntil) return CROWDED;
    if (this.sparesCrowd) return residentAt(now);
    return this.isCalm ? CALM : busyAt(now);
  }
}

/** A busy run's heat halves with each long run's worth of instructions, until it is that of a calm one. */
const COOLING: readonly Heat[] = Array.from({ length: Math.log2(BUSY.hot / CALM.hot) }, (_, halvings) => ({
  hot: BUSY.hot >> halvings,
  warm: BUSY.warm >> halvings,
}));

const busyAt = (now: number): Heat => COOLING[Math.floor(now / LONG_RUN)] ?? CALM;

/** Code is hot only if it comes round so often that its translation would stay in the host's caches. */
function residentAt(now: number): Heat {
  const hot = 2 ** Math.ceil(Math.log2(Math.max(now / SPARING / RESIDENT, CALM.hot)));
  return { hot, warm: hot / 2 };
}
