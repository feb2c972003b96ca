import { escapeOf, type Group, pointsOf, type Report, Totals, UNSAFE } from "./report.ts";

const VERSION = 1;

/** JSON itself lets some characters through that a terminal would obey. */
const jsonOf = (value: unknown): string => JSON.stringify(value).replace(UNSAFE, escapeOf);

function entryOf(group: Group): object {
  const { passed, failed, errors, points, possible } = new Totals().add(group);
  const cases = group.cases.map((graded) => {
    const { name, file, line } = graded.case;
    const { status, instructions, problems } = graded.result;
    const described = problems.map(({ id, message, detail }) => ({ id, message, detail: detail.join("\n") }));
    return {
      name,
      file,
      line,
      status,
      points: pointsOf(graded),
      possible: graded.case.points,
      instructions,
      problems: described,
    };
  });
  return { submission: group.submission?.name ?? null, passed, failed, errors, points, possible, cases };
}

/** It has no times, so that two runs give the same document. */
export function jsonReport(statusOf: (totals: Totals) => number): Report {
  let separator = "";
  return {
    opening: () => `{\n  "version": ${VERSION},\n  "results": [`,
    group(group) {
      const text = `${separator}\n    ${jsonOf(entryOf(group))}`;
      separator = ",";
      return text;
    },
    closing(totals) {
      const { submissions, cases, passed, failed, errors } = totals;
      return `\n  ],\n  "totals": ${jsonOf({ submissions, cases, passed, failed, errors })},\n  "status": ${statusOf(totals)}\n}\n`;
    },
  };
}
