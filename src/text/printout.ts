import { printable } from "./codepage.ts";

const SPACING: Readonly<Record<string, string>> = { "0": "\n", "-": "\n\n", "1": "\f" };

/** Turns a record that starts with an ASA carriage-control character into text. */
export function printedLine(record: string): string {
  return `${SPACING[record[0]] ?? ""}${printable(record.slice(1)).trimEnd()}\n`;
}
