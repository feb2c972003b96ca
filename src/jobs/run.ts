import { isObjectDeck } from "../object/deck-reader.ts";
import { type Line, refuse } from "../text/diagnostic.ts";
import { readLines } from "../text/lines.ts";
import { printedLine } from "../text/printout.ts";
import { Allocation } from "./allocation.ts";
import { Catalog } from "./catalog.ts";
import { runJobs } from "./initiator.ts";
import { isJcl } from "./jcl/statements.ts";
import { overridesFor, runProgram } from "./program.ts";
import type { RunRequest, StepResult } from "./request.ts";

/** Without JCL, only what the program prints is output. A dump goes to the listing or, with none, to the log. */
async function runSource(source: readonly Line[], request: RunRequest, printout: string[]): Promise<StepResult[]> {
  const endings = await runProgram(request, {
    source,
    parm: "",
    definitions: new Allocation(new Map(), overridesFor(request, ""), new Catalog(request.dataSets)),
    print(record, part) {
      if (request.listing) printout.push(record);
      if (part === "program") request.print(printedLine(record));
      if (part === "dump" && !request.listing) request.log(printedLine(record).replace("\f", "\n"));
    },
  });
  return endings.map((ending) => ({ ...ending, job: "", step: "" }));
}

/** Runs a job or a source program: the file's content tells which it is. */
export async function runFile(request: RunRequest): Promise<StepResult[]> {
  const { file, listing } = request;
  const bytes = file.read();
  if (isObjectDeck(bytes)) {
    refuse("binary-file", `${file.path} is an object deck, and greenbar runs only source and JCL`);
  }
  const lines = readLines(file.path, bytes);
  if (lines.every(({ text }) => text.trim() === "")) refuse("empty-file", `${file.path} is empty`);
  const printout: string[] = [];
  const results = await (isJcl(lines) ? runJobs : runSource)(lines, request, printout);
  listing?.write(new TextEncoder().encode(printout.map(printedLine).join("")));
  return results;
}
