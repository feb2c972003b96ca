import type { Case } from "../case.ts";
import { type Group, namer, pointsOf, type Report, Totals, visible } from "./report.ts";

/** Without it, Excel reads names in the code page of its country. */
const BYTE_ORDER_MARK = "\ufeff";
/** Where a semicolon separates cells, one can start after it too. */
const START_OF_FORMULA = /(^|;)(?=[\s"]*[=+\-@\uff1d\uff0b\uff0d\uff20])/g;

function cell(value: string | number): string {
  if (typeof value === "number") return String(value);
  const text = visible(value).replace(START_OF_FORMULA, "$1'");
  return /[",;]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const row = (...cells: (string | number)[]): string => `${cells.map(cell).join(",")}\r\n`;

/** A row for each submission, with a column for each case, as a grade book has them. */
export function gradeBook(cases: readonly Case[]): Report {
  const nameOf = namer(cases);
  return {
    opening: () => BYTE_ORDER_MARK + row("submission", "points", "possible", ...cases.map(nameOf), "first problem"),
    group(group: Group) {
      const { points, possible } = new Totals().add(group);
      const failed = group.cases.find(({ result }) => result.status !== "passed");
      const problem = failed ? `${nameOf(failed.case)}: ${failed.result.problems[0].message}` : "";
      return row(group.submission?.name ?? "", points, possible, ...group.cases.map(pointsOf), problem);
    },
    closing: () => "",
  };
}

/** A row for each case. */
export function caseTable(): Report {
  return {
    opening: () => BYTE_ORDER_MARK + row("file", "case", "status", "points", "possible", "first problem"),
    group: ({ cases }) =>
      cases
        .map((graded) => {
          const { file, name, points } = graded.case;
          return row(
            file,
            name,
            graded.result.status,
            pointsOf(graded),
            points,
            graded.result.problems[0]?.message ?? "",
          );
        })
        .join(""),
    closing: () => "",
  };
}
