import { isObjectDeck } from "../object/deck-reader.ts";
import type { Ending } from "../os/system.ts";
import { isContainer } from "../text/container.ts";
import { type Line, refuse } from "../text/diagnostic.ts";
import type { HostFile } from "../text/host.ts";
import { readLines } from "../text/lines.ts";
import { BareStep } from "./bare.ts";
import { isPlainlyAssist } from "./dialect.ts";
import { runJobs } from "./initiator.ts";
import { isJcl } from "./jcl/statements.ts";
import type { RunRequest, StepResult } from "./request.ts";
import { encoded, Spool } from "./spool.ts";

/** Gives nothing for object code. */
function textOf(file: HostFile): Line[] | undefined {
  const bytes = file.read();
  if (isObjectDeck(bytes) || isContainer(bytes)) return undefined;
  const lines = readLines(file.path, bytes);
  return lines.every(({ text }) => text.trim() === "") ? refuse("empty-file", `${file.path} is empty`) : lines;
}

async function runBare(texts: readonly (Line[] | undefined)[], bare: BareStep): Promise<Ending[]> {
  const { dialect = "auto", parm = "" } = bare.step.request;
  const source = texts.length === 1 ? texts[0] : undefined;
  const asksForExecute = /(^|[, ])EXEC(UTE?|U)?([, ]|$)/i.test(parm);
  if (dialect === "assist" && !source) {
    refuse("too-many-files", "ASSIST runs one source file at a time", { help: "name a file of data with --input" });
  }
  if (source && (dialect === "assist" || (dialect === "auto" && !asksForExecute && isPlainlyAssist(source)))) {
    return bare.runAssist(source);
  }
  const { assembleAndExecute, linkAndGo } = await import("./link-and-go.ts");
  return source && asksForExecute ? assembleAndExecute(source, bare) : linkAndGo(texts, bare);
}

/** Runs jobs, or a program of source and object files: their content tells which they are. */
export async function runFiles(request: RunRequest): Promise<StepResult[]> {
  const texts = request.files.map(textOf);
  const jobs = texts.filter((lines) => lines !== undefined && isJcl(lines)) as Line[][];
  const spool = new Spool(request);
  const results: StepResult[] = [];
  if (jobs.length > 0 && jobs.length < texts.length) {
    refuse("too-many-files", `${jobs[0][0].file} is a job, and names its own files`, {
      help: "give a file for one of its DD statements with --dd NAME=FILE",
    });
  }
  for (const lines of jobs) results.push(...(await runJobs(lines, request, spool)));
  if (jobs.length === 0) {
    const bare = new BareStep(request, spool.printout);
    results.push(...(await runBare(texts, bare)).map((ending) => ({ ...ending, job: "", step: "" })));
    bare.given.save();
  }
  request.listing?.write(encoded(spool.printout));
  return results;
}
