import { basename, dirname } from "node:path";
import { libraryMember, linkInputsOf, moduleFile } from "../object/files.ts";
import { CALL_LIBRARY, type Linked, type LinkSurroundings, linkEdit } from "../object/linker/link.ts";
import { linkListing } from "../object/linker/map.ts";
import { readLinkOptions } from "../object/linker/options.ts";
import { highestSeverity, refuse, warning } from "../text/diagnostic.ts";
import { findName } from "../text/host.ts";
import type { Limits } from "../text/limits.ts";
import { printedLine } from "../text/printout.ts";
import { hostFile, outputFile } from "./files.ts";
import { hostFolder, isFolder, outputFolder } from "./host.ts";
import type { Outcome, Terminal } from "./terminal.ts";

export interface LinkFlags {
  readonly output: string;
  readonly library?: readonly string[];
  readonly dd?: readonly (readonly [name: string, path: string])[];
  readonly parm?: string;
  readonly listing?: string;
  readonly max?: Limits;
  readonly json?: boolean;
}

/** A DD name that no --dd gives may be a file or a folder beside the first input. */
function surroundingsFor(
  [first]: readonly string[],
  { dd = [], library = [], max: limits }: LinkFlags,
): LinkSurroundings {
  const beside = hostFolder(dirname(first), [], limits);
  return {
    limits,
    read(ddName, member) {
      const paths = [
        ...dd.filter(([name]) => name === ddName).map(([, path]) => path),
        ...(ddName === CALL_LIBRARY ? library : []),
      ];
      if (member === undefined) {
        return paths.length > 0
          ? paths.flatMap((path) => linkInputsOf(hostFile(path, limits)))
          : libraryMember([beside], ddName);
      }
      const near = findName(beside.folders(), ddName);
      return libraryMember(
        paths.length === 0 && near ? [beside.folder(near)] : paths.map((path) => hostFolder(path, [], limits)),
        member,
      );
    },
  };
}

function store({ name, module, aliases }: Linked, output: string, inputs: readonly string[], terminal: Terminal): void {
  if (!module?.attributes.executable) return;
  if (!isFolder(output)) {
    outputFile(output, inputs).write(moduleFile(module));
    const names = aliases.map((alias) => alias.name).join(", ");
    const message = `${output} is one file, so it cannot have the ${aliases.length > 1 ? "aliases" : "alias"} ${names}`;
    if (aliases.length > 0) {
      terminal.report({
        ...warning("alias-not-kept", message, { help: "give -o a folder, which is a library" }),
        severity: 0,
      });
    }
    return;
  }
  const main = name ?? basename(inputs[0]).split(".")[0].toUpperCase();
  const library = outputFolder(output);
  const write = (member: string, bytes: Uint8Array): void =>
    library.file(findName(library.files(), member) ?? member).write(bytes);
  write(main, moduleFile(module));
  for (const alias of aliases) write(alias.name, moduleFile(module, { entry: alias.entry, main }));
}

export function linkCommand(paths: readonly string[], flags: LinkFlags, terminal: Terminal): Outcome {
  const { output, parm = "" } = flags;
  const { options, unknown } = readLinkOptions(`LIST,XREF,OVLY,${parm}`);
  if (unknown.length > 0) refuse("unknown-option", `the linkage editor has no option ${unknown[0]}`);
  const listing = flags.listing === undefined ? undefined : outputFile(flags.listing, paths);
  const results = linkEdit(
    paths.flatMap((path) => linkInputsOf(hostFile(path, flags.max))),
    options,
    surroundingsFor(paths, flags),
  );
  if (results.length > 1 && !isFolder(output)) {
    refuse("unusable-file", `the NAME statements make ${results.length} modules, and ${output} is not a folder`, {
      help: `write -o ${output}/`,
    });
  }
  const diagnostics = results.flatMap((result) => result.diagnostics);
  for (const diagnostic of diagnostics) terminal.report(diagnostic);
  listing?.write(
    new TextEncoder().encode(
      results
        .flatMap((result) => linkListing(result, options, parm))
        .map(printedLine)
        .join(""),
    ),
  );
  for (const result of results) store(result, output, paths, terminal);
  return { status: highestSeverity(diagnostics) };
}
