import { fromEbcdic } from "../../text/codepage.ts";
import { type BlockList, Blocks } from "./blocks.ts";
import { DataSet, type Output, passingOn } from "./data-set.ts";
import { completed, type Format, isFixed } from "./format.ts";
import { Deblocker } from "./records.ts";

/** The ASA characters that move the paper by so many lines. */
const SPACING = ["+", " ", "0", "-"];
const NEW_PAGE = "1";
const [ONLY_MOVES, SKIPS] = [0x02, 0x80];

/** A SYSOUT data set. Whatever its format, it gives out records that start with an ASA carriage-control character. */
export class Printer extends DataSet {
  readonly device = "printer";
  /** A machine code moves the paper after its line, and so decides the character of the next. */
  private owed = 1;
  private owesPage = false;

  constructor(
    readonly name: string,
    readonly print: (record: string) => void,
  ) {
    super();
  }

  read(): BlockList {
    return new Blocks(undefined);
  }

  override write(format: Format): Output {
    const deblocker = new Deblocker(format);
    return passingOn((block) => {
      // A printer takes a short last record as it comes.
      const whole = isFixed(format) ? block.length - (block.length % format.lrecl) : block.length;
      const records = [
        ...deblocker.recordsIn(block.subarray(0, whole)),
        ...(whole < block.length ? [block.subarray(whole)] : []),
      ];
      for (const record of records) {
        if (format.recfm.includes("M")) this.printWithCode(record);
        else if (format.recfm.includes("A")) this.print(fromEbcdic(record) || " ");
        else this.printAfterMoves(record, 1);
      }
    });
  }

  override formatFor(given: Format): Format {
    return completed(given, false);
  }

  override moveThePaper(lines: number | "page"): void {
    [this.owed, this.owesPage] = lines === "page" ? [0, true] : [this.owed + lines, this.owesPage];
  }

  private printAfterMoves(record: Uint8Array, linesAfter: number): void {
    if (this.owesPage && this.owed > 0) {
      this.print(NEW_PAGE);
      this.owesPage = false;
    }
    for (; this.owed >= SPACING.length; this.owed -= SPACING.length - 1) this.print("-");
    this.print((this.owesPage ? NEW_PAGE : SPACING[this.owed]) + fromEbcdic(record));
    [this.owed, this.owesPage] = [linesAfter, false];
  }

  private printWithCode(record: Uint8Array): void {
    const [code] = record;
    const channel = (code >> 3) & 15;
    if (!(code & ONLY_MOVES)) this.printAfterMoves(record.subarray(1), 0);
    this.moveThePaper(code & SKIPS ? (channel === 1 ? "page" : 1) : channel & 3);
  }
}
