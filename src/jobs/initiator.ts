import { type Line, Refusal } from "../text/diagnostic.ts";
import { printedLine } from "../text/printout.ts";
import { Allocation } from "./allocation.ts";
import { Catalog } from "./catalog.ts";
import { checkJob, PRINTERS } from "./check.ts";
import type { CodeTest, Job, Step } from "./jcl/job.ts";
import { readJobStream } from "./jcl/stream.ts";
import { overridesFor, runProgram } from "./program.ts";
import type { RunRequest, StepResult } from "./request.ts";

const COMPARISONS: Readonly<Record<CodeTest["operator"], (code: number, returned: number) => boolean>> = {
  GT: (code, returned) => code > returned,
  GE: (code, returned) => code >= returned,
  EQ: (code, returned) => code === returned,
  NE: (code, returned) => code !== returned,
  LT: (code, returned) => code < returned,
  LE: (code, returned) => code <= returned,
};

/** ASSIST catches whatever goes wrong in a program, so to the job each of its steps ends well. */
const CONDITION_CODE = 0;

function isBypassed(job: Job, step: Step, executed: readonly Step[]): boolean {
  const holds = ({ code, operator, step: name }: CodeTest): boolean =>
    executed.some((earlier) => (name ?? earlier.name) === earlier.name && COMPARISONS[operator](code, CONDITION_CODE));
  return step.condition.afterAbend === "ONLY" || [...job.condition.tests, ...step.condition.tests].some(holds);
}

async function runStep(
  job: Job,
  step: Step,
  request: RunRequest,
  catalog: Catalog,
  printout: string[],
): Promise<StepResult[]> {
  const definitions = new Allocation(step.definitions, overridesFor(request, step.name), catalog);
  const printer = PRINTERS.find((name) => definitions.has(name)) as string;
  const first = printout.length;
  try {
    const print = (record: string): number => printout.push(record);
    const endings = await runProgram(request, {
      source: definitions.read("SYSIN"),
      parm: step.parm,
      definitions,
      print,
    });
    return endings.map((ending) => ({ ...ending, job: job.name, step: step.name }));
  } finally {
    definitions.write(printer, printout.slice(first));
    for (const { name, records } of definitions.sysout()) {
      request.print(records.map((record) => printedLine(name === printer ? record : ` ${record}`)).join(""));
    }
  }
}

/** Runs the jobs of a stream, step by step. Adds the records that the steps print to `printout`. */
export async function runJobs(lines: readonly Line[], request: RunRequest, printout: string[]): Promise<StepResult[]> {
  const { jobs, diagnostics } = readJobStream(lines);
  const errors = diagnostics.filter(({ kind }) => kind === "error");
  if (errors.length > 0) throw new Refusal(diagnostics);
  for (const diagnostic of diagnostics) request.report(diagnostic);
  const obstacles = jobs.flatMap((job) => checkJob(job, request, new Catalog(request.dataSets)));
  if (obstacles.length > 0) throw new Refusal(obstacles);

  const results: StepResult[] = [];
  for (const job of jobs) {
    const catalog = new Catalog(request.dataSets);
    const executed: Step[] = [];
    for (const step of job.steps) {
      const isRun = !isBypassed(job, step, executed);
      if (isRun) results.push(...(await runStep(job, step, request, catalog, printout)));
      if (isRun) executed.push(step);
      const outcome = isRun ? `condition code ${String(CONDITION_CODE).padStart(4, "0")}` : "not run, because of COND";
      request.log(`${[job.name, step.name, step.program].filter(Boolean).join(" ")}: ${outcome}\n`);
    }
  }
  return results;
}
