import { type Diagnostic, terminalError } from "../text/diagnostic.ts";
import { didYouMean } from "../text/suggest.ts";
import { type Catalog, fullName } from "./catalog.ts";
import type { DataSource, Job, Step } from "./jcl/job.ts";
import { overridesFor } from "./program.ts";
import type { RunRequest } from "./request.ts";

const PROGRAMS = ["ASSIST"];
/** The first of these that a step has takes the printout. */
export const PRINTERS = ["SYSPRINT", "FT06F001"];
/** These name the installation's libraries, and a built-in program needs none. */
const LIBRARIES = ["STEPLIB", "SYSLIB"];

function programErrors({ program, place }: Step, has: (name: string) => boolean): Diagnostic[] {
  if (!PROGRAMS.includes(program)) {
    return [
      terminalError("unknown-program", `there is no program named ${program}`, {
        place,
        help: didYouMean(program, PROGRAMS) ?? `the programs are: ${PROGRAMS.join(", ")}`,
      }),
    ];
  }
  const missing = (message: string, statement: string): Diagnostic[] => [
    terminalError("missing-dd", message, { place, help: `add ${statement}` }),
  ];
  return [
    ...(has("SYSIN")
      ? []
      : missing("ASSIST reads its source from SYSIN, and this step has no such DD", "//SYSIN DD * before the source")),
    ...(PRINTERS.some(has)
      ? []
      : missing("ASSIST prints on SYSPRINT, and this step has no such DD", "//SYSPRINT DD SYSOUT=*")),
  ];
}

function missingDataSet(source: DataSource & { kind: "dataSet" }, name: string, catalog: Catalog): Diagnostic {
  const { place, member } = source;
  if (source.name.startsWith("&")) {
    return terminalError("missing-data-set", `no earlier step makes the temporary data set ${source.name}`, { place });
  }
  const path = [catalog.folder.path, source.name, ...(member ? [member] : [])].join("/");
  const isLibrary = !member && catalog.library(source.name);
  const message = isLibrary
    ? `${source.name} is a partitioned data set, and no member is named`
    : `the data set ${fullName(source)} is not found`;
  const help = isLibrary
    ? `write DSN=${source.name}(MEMBER)`
    : `save it as ${path}; or name its folder with --datasets DIR, or its file with --dd ${name}=FILE`;
  return terminalError("missing-data-set", message, { place, help });
}

/** Finds what would keep a step from starting, so that it is reported before anything runs. */
export function checkJob(job: Job, request: RunRequest, catalog: Catalog): Diagnostic[] {
  const made = new Set<string>();
  return job.steps.flatMap((step) => {
    const overrides = overridesFor(request, step.name);
    const errors = programErrors(step, (name) => step.definitions.has(name) || overrides.has(name));
    for (const [name, sources] of step.definitions) {
      for (const source of overrides.has(name) || LIBRARIES.includes(name) ? [] : sources) {
        if (source.kind !== "dataSet") continue;
        if (source.status === "NEW" || source.status === "MOD") made.add(fullName(source));
        else if (!made.has(fullName(source)) && !catalog.file(source)) {
          errors.push(missingDataSet(source, name, catalog));
        }
      }
    }
    return errors;
  });
}
