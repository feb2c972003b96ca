import type { InstructionSet } from "../isa/table.ts";
import type { ProblemId } from "./problems.ts";
import type { Library } from "./source/library.ts";

export interface AssemblySettings {
  readonly library: Library;
  /** For &SYSDATE, &SYSTIME and the listing's headings. */
  readonly date: Date;
  readonly instructionSets: readonly InstructionSet[];
  readonly sysparm?: string;
  /** Where a dialect weighs a problem otherwise than IBM's assembler does. */
  readonly severities?: Partial<Record<ProblemId, number>>;
  /** An empty string in arithmetic is an error, and not zero. */
  readonly nullIsNoNumber?: boolean;
  /**
   * Assembles for running in place, with no linkage editor to follow. External names must then be defined in the
   * same source, bytes skipped for alignment get no value, and the last literal pool goes in the last section.
   */
  readonly inPlace?: boolean;
}
