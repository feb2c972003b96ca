import { assemble } from "../assembler/assemble.ts";
import { ibmListing } from "../assembler/listing/ibm.ts";
import { libraryOf } from "../assembler/source/library.ts";
import { writeDeck } from "../object/deck.ts";
import { coreImage } from "../object/image.ts";
import { highestSeverity, refuse, WARNING, warning } from "../text/diagnostic.ts";
import { linesOf } from "../text/host.ts";
import { printedLine } from "../text/printout.ts";
import { hostFile, librariesFor, outputFile } from "./host.ts";
import { Status } from "./status.ts";
import type { Outcome, Terminal } from "./terminal.ts";

export interface AsmOptions {
  readonly output?: string;
  readonly image?: string;
  readonly include?: readonly string[];
  readonly listing?: string;
  readonly json?: boolean;
}

export function asmCommand(path: string, options: AsmOptions, terminal: Terminal): Outcome {
  const source = linesOf(hostFile(path));
  if (source.every(({ text }) => text.trim() === "")) refuse("empty-file", `${path} is empty`);
  const [deck, image, listing] = [options.output, options.image, options.listing].map((file) =>
    file === undefined ? undefined : outputFile(file, [path]),
  );
  const date = new Date();
  const assembly = assemble(source, {
    library: libraryOf(librariesFor(path, options.include ?? [])),
    date,
    instructionSets: ["360", "370", "assist"],
  });
  for (const diagnostic of assembly.diagnostics) terminal.report(diagnostic);
  listing?.write(new TextEncoder().encode(ibmListing(assembly, date).map(printedLine).join("")));

  // Code with errors in it is not worth the good deck or image that it would replace.
  const severity = highestSeverity(assembly.diagnostics);
  if (severity > WARNING) return { status: Math.min(severity, Status.highestReturnCode) };
  deck?.write(writeDeck(assembly.module, assembly.deckName, assembly.extraCards));
  if (image) {
    const { bytes, unresolved } = coreImage(assembly.module);
    for (const name of unresolved)
      terminal.report(
        warning("unresolved-external", `${name} is not defined in this source, so the image has no address for it`),
      );
    image.write(bytes);
    if (unresolved.length > 0) return { status: WARNING };
  }
  return { status: severity };
}
