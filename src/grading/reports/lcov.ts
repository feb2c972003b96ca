import type { FileCoverage } from "../case.ts";
import { type Report, visible } from "./report.ts";

/** The counts of one source file, over any number of runs. */
class Counts {
  readonly lines = new Map<number, number>();
  /** By line and ordinal: how often it was taken, and how often not. */
  readonly branches = new Map<string, readonly [number, number]>();

  add({ lines, branches }: FileCoverage): void {
    for (const [line, times] of lines) this.lines.set(line, (this.lines.get(line) ?? 0) + times);
    for (const [line, ordinal, taken, notTaken] of branches) {
      const before = this.branches.get(`${line},${ordinal}`) ?? [0, 0];
      this.branches.set(`${line},${ordinal}`, [before[0] + taken, before[1] + notTaken]);
    }
  }

  get reached(): { readonly statements: number; readonly ways: number } {
    const hit = (counts: readonly number[]): number => counts.filter((count) => count > 0).length;
    return { statements: hit([...this.lines.values()]), ways: hit([...this.branches.values()].flat()) };
  }

  record(file: string): string {
    const branches = [...this.branches]
      .sort(([a], [b]) => Number.parseInt(a, 10) - Number.parseInt(b, 10))
      .flatMap(([key, ways]) => ways.map((count, way) => `BRDA:${key},${way},${ways[0] + ways[1] > 0 ? count : "-"}`));
    const lines = [...this.lines].sort(([a], [b]) => a - b).map(([line, times]) => `DA:${line},${times}`);
    const { statements, ways } = this.reached;
    const all = ["TN:", `SF:${visible(file)}`, ...branches, `BRF:${branches.length}`, `BRH:${ways}`, ...lines];
    return `${[...all, `LF:${lines.length}`, `LH:${statements}`, "end_of_record"].join("\n")}\n`;
  }
}

const share = (part: number, whole: number): string =>
  `${part} of ${whole}${whole > 0 ? ` (${Math.floor((100 * part) / whole)}%)` : ""}`;

/** A submission's files are written as soon as it is done. Those that several share wait for the end. */
export class LcovReport implements Report {
  private readonly files = new Map<string, Counts>();
  private readonly sums = { statements: 0, lines: 0, ways: 0, branches: 0 };

  opening(): string {
    return "";
  }

  group({ submission, cases }: Parameters<Report["group"]>[0]): string {
    for (const coverage of cases.flatMap(({ result }) => result.coverage ?? [])) {
      const counts = this.files.get(coverage.file) ?? new Counts();
      this.files.set(coverage.file, counts);
      counts.add(coverage);
    }
    const isOwn = (file: string): boolean => submission !== undefined && file.startsWith(submission.path);
    return this.release([...this.files.keys()].filter(isOwn));
  }

  closing(): string {
    return this.release([...this.files.keys()]);
  }

  private release(files: string[]): string {
    const { sums } = this;
    const records = files.sort().map((file) => {
      const counts = this.files.get(file) as Counts;
      this.files.delete(file);
      sums.statements += counts.reached.statements;
      sums.ways += counts.reached.ways;
      sums.lines += counts.lines.size;
      sums.branches += 2 * counts.branches.size;
      return counts.record(file);
    });
    return records.join("");
  }

  /** Once it is closed. */
  get summary(): string {
    const { statements, lines, ways, branches } = this.sums;
    return `covered: statements ${share(statements, lines)}, branches ${share(ways, branches)}\n`;
  }
}
