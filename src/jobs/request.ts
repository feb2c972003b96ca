import type { EngineName } from "../cpu/run.ts";
import type { Ending } from "../dialects/assist/assist.ts";
import type { Diagnostic } from "../text/diagnostic.ts";
import type { Clock, Folder, HostFile } from "../text/host.ts";

/** What the user asks of a run, and all that the run may touch. */
export interface RunRequest {
  readonly file: HostFile;
  readonly dataSets: Folder;
  /** For macros and COPY members, in the order of search. */
  readonly libraries: readonly Folder[];
  /** Files for DD names, or for STEP.NAME. */
  readonly overrides: ReadonlyMap<string, HostFile>;
  /** The program's card input. */
  readonly input?: HostFile;
  /** Gets the whole printout. */
  readonly listing?: HostFile;
  /** Goes after each step's PARM. */
  readonly parm?: string;
  readonly instructionLimit?: number;
  readonly engine: EngineName;
  readonly clock: Clock;
  /** Takes what the program or the job printed. */
  print(text: string): void;
  /** Takes the job log. */
  log(text: string): void;
  report(diagnostic: Diagnostic): void;
}

export interface StepResult extends Ending {
  readonly job: string;
  readonly step: string;
}
