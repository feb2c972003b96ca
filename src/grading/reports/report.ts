import type { Case, Result, Submission } from "../case.ts";

export interface Graded {
  readonly case: Case;
  readonly result: Result;
}

/** The cases of one submission; or, where there are no submissions, of one case file. */
export interface Group {
  readonly submission?: Submission;
  readonly cases: readonly Graded[];
}

/** A report is made a group at a time, so that its size costs no memory. */
export interface Report {
  /** It is asked for after all the groups, unless the report goes out as it is made. */
  opening(totals: Totals): string;
  group(group: Group): string;
  closing(totals: Totals): string;
}

/** Points have three decimal places at most, and a sum of them must not show binary fractions. */
const rounded = (points: number): number => Math.round(1000 * points) / 1000;

export const pointsOf = ({ case: { points }, result }: Graded): number => (result.status === "passed" ? points : 0);

export class Totals {
  submissions = 0;
  /** The submissions that passed every case. */
  flawless = 0;
  cases = 0;
  passed = 0;
  failed = 0;
  errors = 0;
  points = 0;
  possible = 0;
  seconds = 0;

  add({ submission, cases }: Group): this {
    if (submission) this.submissions++;
    if (submission && cases.every(({ result }) => result.status === "passed")) this.flawless++;
    for (const graded of cases) {
      const { status, seconds } = graded.result;
      this.cases++;
      this[status === "error" ? "errors" : status]++;
      this.points = rounded(this.points + pointsOf(graded));
      this.possible = rounded(this.possible + graded.case.points);
      this.seconds += seconds;
    }
    return this;
  }
}

/** Control characters, those that turn the direction of writing, and those that XML cannot hold. */
export const UNSAFE = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufffe\uffff]/gu;

export const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** One line that does nothing but show itself, whoever wrote it. */
export const visible = (text: string): string => text.replace(UNSAFE, escapeOf);

/** A diagnostic starts with its own message. */
export function linesOf({ problems }: Result): string[] {
  return problems
    .flatMap(({ message, detail }) => (detail[0]?.endsWith(message) ? detail : [message, ...detail]))
    .map(visible);
}

/** Names a case, with its file if there are several. */
export function namer(cases: readonly Case[]): (each: Case) => string {
  const hasOneFile = cases.every(({ file }) => file === cases[0].file);
  return ({ file, name }) => (hasOneFile ? name : `${file}: ${name}`);
}
