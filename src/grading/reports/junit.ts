import { type Graded, linesOf, type Report, Totals, visible } from "./report.ts";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};

const escaped = (text: string): string => visible(text).replace(/[&<>"']/g, (character) => ENTITIES[character]);

const attributes = (all: Readonly<Record<string, string | number>>): string =>
  Object.entries(all)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join("");

const counts = ({ cases, failed, errors, seconds }: Totals): string =>
  attributes({ tests: cases, failures: failed, errors, time: seconds.toFixed(3) });

function testCase({ case: { name, file, line }, result }: Graded, classname: string): string {
  const start = `    <testcase${attributes({ name, classname, file, line, time: result.seconds.toFixed(3) })}`;
  if (result.status === "passed") return `${start}/>\n`;
  const [{ message, id }] = result.problems;
  const element = result.status === "error" ? "error" : "failure";
  const text = linesOf(result).map(escaped).join("\n");
  return `${start}>\n      <${element}${attributes({ message, type: id })}>${text}</${element}>\n    </testcase>\n`;
}

export function junitReport(): Report {
  return {
    opening: (totals) => `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites name="greenbar"${counts(totals)}>\n`,
    group(group) {
      const name = group.submission?.name ?? group.cases[0].case.file;
      const hasOneFile = group.cases.every((graded) => graded.case.file === group.cases[0].case.file);
      const cases = group.cases.map((graded) => testCase(graded, hasOneFile ? name : `${name}: ${graded.case.file}`));
      return `  <testsuite${attributes({ name })}${counts(new Totals().add(group))}>\n${cases.join("")}  </testsuite>\n`;
    },
    closing: () => "</testsuites>\n",
  };
}
