/** The listing in the layout of IBM's assemblers. */
import { relocationFlags } from "../../object/deck.ts";
import { highestSeverity } from "../../text/diagnostic.ts";
import { hex, hexBytes, hexHalfwords } from "../../text/format.ts";
import type { AssembledLine, Assembly } from "../assemble.ts";
import { crossReference, literalCrossReference, type Row } from "./cross-reference.ts";
import { Pages } from "./pages.ts";
import { COLUMN_HEADINGS, listSource, type PrintState, statementLines } from "./source.ts";

const LINES_IN_PAGE = 55;
const BYTES_IN_LINE = 8;
const REFERENCES_IN_LINE = 15;
const WITH_LOCATION = new Set([
  "START",
  "CSECT",
  "RSECT",
  "DSECT",
  "COM",
  "LOCTR",
  "DC",
  "DS",
  "CCW",
  "CXD",
  "CNOP",
  "LTORG",
  "ORG",
]);

function statement(line: AssembledLine, print: PrintState): string[] {
  const { placed, bytes = new Uint8Array(), location = 0, addresses = [], findings } = line;
  const { instruction, directive } = placed.parsed;
  const isInstruction = instruction && !placed.literal;
  const hasLocation = instruction || WITH_LOCATION.has(directive ?? "");
  const code = isInstruction ? hexHalfwords(bytes) : hexBytes(bytes.subarray(0, BYTES_IN_LINE));
  const shown = (isInstruction ? addresses.filter((address) => address !== undefined) : addresses).map((address) =>
    address === undefined ? "     " : hex(address, 5),
  );
  const left = hasLocation ? `${hex(location, 6)} ${code}` : "";
  const lines = statementLines(line, shown.length > 0 ? `${left.padEnd(21)} ${shown.join(" ")}` : left);
  if (placed.padding > 0 && line.bytes)
    lines.unshift(`${hex(location - placed.padding, 6)} ${"00".repeat(placed.padding)}`);
  for (let at = BYTES_IN_LINE; print.DATA && at < bytes.length; at += BYTES_IN_LINE) {
    lines.push(`${hex(location + at, 6)} ${hexBytes(bytes.subarray(at, at + BYTES_IN_LINE))}`);
  }
  const marks = findings
    .filter(({ problem }) => !problem.isComment)
    .map(({ problem, diagnostic }) => (problem.id === "mnote" ? "MNOTE" : diagnostic.kind.toUpperCase()));
  return [...lines, ...[...new Set(marks)].map((mark) => `         *** ${mark} ***`)];
}

function externalSymbols({ module }: Assembly): string[] {
  const symbols = module.symbols.map(({ name, type, address, length }, i) => {
    const extent = type === "ER" || type === "WX" ? "" : ` ${hex(address, 6)} ${hex(length, 6)}`;
    return `${name.padEnd(9)} ${type}  ${hex(i + 1, 4)}${extent}`;
  });
  const labels = module.entryNames.map(
    ({ name, address, section }) => `${name.padEnd(9)} LD       ${hex(address, 6)}        ${hex(section, 4)}`,
  );
  return [...symbols, ...labels];
}

function relocations({ module }: Assembly): string[] {
  return module.relocations.map(
    (item) =>
      ` ${hex(item.section, 4)}     ${hex(item.target, 4)}      ${hex(relocationFlags(item), 2)}     ${hex(item.address, 6)}`,
  );
}

function referenceLines({ name, length, value, definition, references }: Row): string[] {
  const number = (each: number): string => String(each).padStart(5, "0");
  const facts =
    value === undefined ? "****UNDEFINED****".padEnd(20) : `${number(length)} ${hex(value, 8)} ${number(definition)}`;
  const lines = name.length > 8 ? [name] : [];
  for (let at = 0; at === 0 || at < references.length; at += REFERENCES_IN_LINE) {
    const start = at === 0 ? `${(name.length > 8 ? "" : name).padEnd(8)} ${facts}` : "";
    lines.push(
      `${start.padEnd(30)} ${references
        .slice(at, at + REFERENCES_IN_LINE)
        .map(number)
        .join(" ")}`,
    );
  }
  return lines;
}

function diagnostics(assembly: Assembly): string[] {
  const flagged = assembly.lines
    .map((line) => ({ ...line, findings: line.findings.filter(({ problem }) => !problem.isComment) }))
    .filter(({ findings }) => findings.length > 0);
  const messages = flagged.flatMap(({ number, findings }) =>
    findings.map(
      ({ diagnostic }) => `${String(number).padStart(5)}  ${diagnostic.id.padEnd(25)} ${diagnostic.message}`,
    ),
  );
  const count =
    flagged.length === 0
      ? "NO STATEMENTS FLAGGED IN THIS ASSEMBLY"
      : `NUMBER OF STATEMENTS FLAGGED IN THIS ASSEMBLY = ${String(flagged.length).padStart(5)}`;
  return [...messages, count, `HIGHEST SEVERITY WAS ${String(highestSeverity(assembly.diagnostics)).padStart(4)}`];
}

export function ibmListing(assembly: Assembly, date: Date): string[] {
  const pages = new Pages(() => LINES_IN_PAGE);
  const two = (value: number): string => String(value % 100).padStart(2, "0");
  const stamp = `GREENBAR ${two(date.getHours())}.${two(date.getMinutes())} ${[date.getMonth() + 1, date.getDate(), date.getFullYear()].map(two).join("/")}`;
  const heading = (title: string, columns: string, page: number): string[] => [
    `1${`${assembly.deckName.padEnd(8)} ${title}`.padEnd(111)}PAGE${String(page).padStart(5)}`,
    `0${columns.padEnd(97)}${stamp}`,
  ];
  const part = (title: string, columns: string, lines: readonly string[]): void => {
    pages.eject((page) => heading(" ".repeat(title.startsWith("EXTERNAL") ? 38 : 41) + title, columns, page));
    for (const line of lines) pages.line(line);
  };
  const referenceColumns = "SYMBOL    LEN   VALUE   DEFN    REFERENCES";
  part("EXTERNAL SYMBOL DICTIONARY", "SYMBOL   TYPE  ID   ADDR  LENGTH LDID", externalSymbols(assembly));
  listSource(
    assembly,
    pages,
    { heading: (title, page) => heading(title, COLUMN_HEADINGS, page), lines: statement },
    true,
  );
  part("RELOCATION DICTIONARY", "POS.ID   REL.ID   FLAGS   ADDRESS", relocations(assembly));
  part("CROSS-REFERENCE", referenceColumns, crossReference(assembly).flatMap(referenceLines));
  part("LITERAL CROSS-REFERENCE", referenceColumns, literalCrossReference(assembly).flatMap(referenceLines));
  part("ASSEMBLER DIAGNOSTICS AND STATISTICS", `STMT  ${"ERROR CODE".padEnd(26)} MESSAGE`, diagnostics(assembly));
  return pages.records;
}
