import { assembleBatch, type Batch, decksOf } from "../assembler/batch.ts";
import { batchListing } from "../assembler/listing/batch.ts";
import { DEFAULT_OPTIONS, readOptions } from "../assembler/options.ts";
import { libraryOf } from "../assembler/source/library.ts";
import { chooseRunTime, describeChoice, macroFolders } from "../jobs/dialect.ts";
import type { RunRequest } from "../jobs/request.ts";
import { coreImage } from "../object/image.ts";
import { type Diagnostic, Refusal, refuse, terminalError, WARNING, warning } from "../text/diagnostic.ts";
import { type HostFile, linesOf } from "../text/host.ts";
import type { Limits } from "../text/limits.ts";
import { mendPasted } from "../text/pasted.ts";
import { printedLine } from "../text/printout.ts";
import { recodedDiagnostic, recodedFile, recodedFolder } from "../text/recoding.ts";
import { hostFile, outputFile } from "./files.ts";
import { CLOCK, librariesFor } from "./host.ts";
import { Status } from "./status.ts";
import type { Outcome, Terminal } from "./terminal.ts";
import { tuneForShortWork } from "./tuning.ts";

export interface AsmOptions {
  readonly output?: string;
  readonly image?: string;
  readonly include?: readonly string[];
  readonly dialect?: RunRequest["dialect"];
  readonly codepage?: RunRequest["codePage"];
  readonly listing?: string;
  readonly parm?: string;
  readonly dd?: readonly (readonly [name: string, path: string])[];
  readonly max?: Limits;
  readonly json?: boolean;
}

/** Gives the severity of what is missing from it. */
function writeImage({ members }: Batch, file: HostFile, terminal: Terminal): number {
  if (members.length !== 1) refuse("unusable-option", "--image takes one source module, and BATCH has found several");
  const { bytes, unresolved } = coreImage(members[0].assembly.module);
  for (const name of unresolved) {
    terminal.report(
      warning("unresolved-external", `${name} is not defined in this source, so the image has no address for it`),
    );
  }
  file.write(bytes);
  return unresolved.length > 0 ? WARNING : 0;
}

export async function asmCommand(path: string, flags: AsmOptions, terminal: Terminal): Promise<Outcome> {
  const { parm = "", dd = [], max: limits } = flags;
  const { options, faults } = readOptions(parm, DEFAULT_OPTIONS.own);
  if (faults.length > 0) {
    throw new Refusal(faults.map(({ message, help }) => terminalError("unknown-option", message, { help })));
  }
  if (options.execute) {
    if (flags.output || flags.image) {
      refuse("unusable-option", "EXECUTE runs the program, and writes no deck and no image");
    }
    return (await import("./run.ts")).runCommand([path], { ...flags, engine: "auto" }, terminal);
  }
  tuneForShortWork();
  const isRecoded = flags.codepage === "1047";
  const asText = (file: HostFile): HostFile => (isRecoded ? recodedFile(file) : file);
  const report = (diagnostic: Diagnostic): void =>
    terminal.report(isRecoded ? recodedDiagnostic(diagnostic) : diagnostic);
  const source = mendPasted(linesOf(asText(hostFile(path, limits))), report);
  if (source.every(({ text }) => text.trim() === "")) refuse("empty-file", `${path} is empty`);
  const changes = new Map(dd).get("SYSUP");
  if (options.update && !changes) {
    refuse("missing-file", "UPDATE needs a file of changes", { help: "name it with --dd SYSUP=FILE" });
  }
  const [deck, image, listing] = [flags.output, flags.image, flags.listing].map((file) =>
    file === undefined ? undefined : outputFile(file, [path, ...dd.map(([, each]) => each)]),
  );

  const folders = librariesFor(path, flags.include ?? [], limits).map((folder) =>
    isRecoded ? recodedFolder(folder) : folder,
  );
  const choice = chooseRunTime(flags.dialect ?? "auto", source, folders);
  const library = libraryOf(macroFolders(choice?.runTime ?? "os", folders));
  const input = {
    source,
    changes: changes ? linesOf(asText(hostFile(changes, limits))) : [],
    options,
    library,
    date: new Date(),
    limits,
    clock: CLOCK,
  };
  const batch = assembleBatch({ ...input, unlisted: !listing, continuesAfterComma: choice?.runTime === "pc370" });
  batch.diagnostics.forEach(report);
  if (listing) {
    const { opening, members, closing } = batchListing(batch, input, parm);
    const heading = choice ? [` ${describeChoice(choice)}`] : [];
    asText(listing).write(
      new TextEncoder().encode([heading, opening, ...members, closing].flat().map(printedLine).join("")),
    );
  }

  // Code with errors in it is not worth the good deck or image that it would replace.
  if (batch.severity > WARNING) return { status: Math.min(batch.severity, Status.highestReturnCode) };
  deck?.write(decksOf(batch));
  return { status: Math.max(batch.severity, image ? writeImage(batch, image, terminal) : 0) };
}
