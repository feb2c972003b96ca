import { sourceOf } from "./assembly.ts";
import { example, workspace } from "./command.ts";

export const AVERAGE = example("grading/average.asm");
export const AVERAGE_CASES = example("grading/average.test.yaml");

export const assist = (body) => sourceOf(`MAIN CSECT ;  USING MAIN,15 ; ${body} ;  END`);

/** A workspace in which `greenbar test` gives its JSON document. */
export function testing(files) {
  const space = workspace(files);
  function results(...args) {
    const { stdout, stderr, status } = space.greenbar("test", "--json", ...args);
    const document = JSON.parse(stdout);
    const cases = document.results?.flatMap(({ submission, cases }) => cases.map((each) => ({ ...each, submission })));
    return { ...document, stderr, exit: status, cases };
  }
  return { ...space, results };
}

/** For each case, "passed" or the id of its first problem. */
export const verdicts = ({ cases }) => cases.map(({ status, problems }) => problems[0]?.id ?? status);

/** The verdicts of each submission, with those that are the same given once. */
export const verdictsBySubmission = ({ results }) =>
  Object.fromEntries(results.map((each) => [each.submission, [...new Set(verdicts(each))].join(" ")]));
