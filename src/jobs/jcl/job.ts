import type { Line, Place } from "../../text/diagnostic.ts";

export interface DataSetName {
  /** A temporary name starts with two ampersands. */
  readonly name: string;
  readonly member?: string;
}

/** What one DD statement defines. */
export type DataSource = { readonly place: Place } & (
  | { readonly kind: "inStream"; readonly lines: readonly Line[] }
  | { readonly kind: "dummy" }
  | { readonly kind: "sysout" }
  | (DataSetName & {
      readonly kind: "dataSet";
      /** Missing if there is no DISP. */
      readonly status?: "NEW" | "OLD" | "SHR" | "MOD";
      /** It outlives the job, so what is written to it goes to a file. */
      readonly isKept: boolean;
    })
);

/** A test of a COND parameter: it holds if `code operator returnCode` does, for the named step or for any. */
export interface CodeTest {
  readonly code: number;
  readonly operator: "GT" | "GE" | "EQ" | "NE" | "LT" | "LE";
  readonly step?: string;
}

export interface Condition {
  readonly tests: readonly CodeTest[];
  readonly afterAbend?: "EVEN" | "ONLY";
}

export interface Step {
  readonly name: string;
  readonly program: string;
  readonly parm: string;
  readonly condition: Condition;
  /** By DD name, in the order written. A concatenation has several. */
  readonly definitions: Map<string, DataSource[]>;
  readonly place: Place;
}

export interface Job {
  readonly name: string;
  readonly condition: Condition;
  readonly steps: Step[];
  readonly place: Place;
}
