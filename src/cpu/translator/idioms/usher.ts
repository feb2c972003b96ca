import type { Cpu } from "../../cpu.ts";
import { modeOf } from "../assumptions.ts";
import type { Gate } from "../gate.ts";
import { IDIOMS_SLOT, type Links } from "../links.ts";
import type { Profile } from "../profile.ts";
import { instantiateOne } from "../region-function.ts";
import { MISS_SPACING, MOST_IDIOM_SETS, PROBATION } from "../thresholds.ts";
import { Appraisal } from "./appraisal.ts";
import { compileIdioms } from "./compile.ts";

/** Code that keeps to so few areas of this size is no crowd, and would run faster in regions. */
const [FEW_AREAS, AREA_SHIFT] = [4, 10];

/** A stretch of the run, by which idioms are judged. It has the counts of all instructions, and of the loop's, at its start. */
interface Probation {
  readonly count: number;
  readonly decoded: number;
  /** Where the processor has been seen. */
  readonly areas: Set<number>;
}

/** Sends each crowd to idioms or to regions, and withdraws idioms that no longer serve. */
export class Usher {
  private appraisal: Appraisal | undefined = undefined;
  /** There is one for as long as idioms are in use. */
  private probation: Probation | undefined = undefined;
  private sets = 0;

  constructor(
    private readonly cpu: Cpu,
    private readonly profile: Profile,
    private readonly gate: Gate,
    private readonly links: Links,
  ) {}

  /** For a crowd that has just come. It may take more than one slice. */
  appraise(): void {
    const { cpu, gate, profile } = this;
    const { climate } = profile;
    this.appraisal ??= new Appraisal(profile);
    this.appraisal.trace(cpu);
    if (!this.appraisal.isComplete) return;
    const idioms = this.sets < MOST_IDIOM_SETS ? this.appraisal.conclude() : undefined;
    this.appraisal = undefined;
    climate.hasNewCrowd = false;
    if (idioms) {
      const { storage } = cpu;
      this.links.place(
        IDIOMS_SLOT,
        instantiateOne(compileIdioms(idioms, storage, modeOf(cpu)), { memory: storage.memory }),
      );
      this.sets++;
      this.startProbation();
      gate.admitIdioms(modeOf(cpu));
      climate.census.suspend();
    } else climate.admitCrowd(gate.decoded);
  }

  /** The climate stands still while idioms serve, since they count nothing. */
  advance(): void {
    const { gate, probation } = this;
    const { climate } = this.profile;
    if (probation && this.stillServe(probation)) return;
    if (probation) {
      this.probation = undefined;
      gate.admitIdioms(undefined);
      climate.hasNewCrowd = true;
    }
    climate.advance(gate.decoded);
  }

  private startProbation(): void {
    this.probation = { count: this.cpu.count, decoded: this.gate.decoded, areas: new Set() };
  }

  private stillServe({ count, decoded, areas }: Probation): boolean {
    const { cpu, gate } = this;
    areas.add(cpu.instructionAddress >> AREA_SHIFT);
    if ((gate.decoded - decoded) * MISS_SPACING > 2 * PROBATION) return false;
    if (cpu.count - count < PROBATION) return true;
    this.startProbation();
    return areas.size > FEW_AREAS;
  }
}
