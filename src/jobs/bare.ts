/** Runs a program that comes with no JCL. Only what it prints is output. */
import { SourceMap } from "../assembler/source-map.ts";
import { runAssist } from "../dialects/assist/assist.ts";
import { CARD_INPUT } from "../dialects/assist/files.ts";
import { Catalog } from "../os/data/catalog.ts";
import { InStream } from "../os/data/data-set.ts";
import { type Definition, Definitions, definitionOf } from "../os/data/definitions.ts";
import type { Format } from "../os/data/format.ts";
import { Printer } from "../os/data/printer.ts";
import type { Ending } from "../os/system.ts";
import type { Line } from "../text/diagnostic.ts";
import { printedLine } from "../text/printout.ts";
import { GivenFiles, overridesFor } from "./given.ts";
import type { RunRequest } from "./request.ts";
import { type ActiveStep, operatorFor } from "./step.ts";

const PRINTER_NAME = /PRINT|PRNT|PRT|SYSOUT|REPORT|RPT|LIST|SNAP|PUNCH|^FT0[67]F001$|^SPIT/;

const looksLikePrinter = (name: string, { recfm, lrecl }: Format): boolean =>
  PRINTER_NAME.test(name) || /[AM]/.test(recfm) || (lrecl >= 120 && lrecl <= 137);

/** A step whose DD statements are the files given, and for the rest standard output and the card input. */
export class BareStep {
  readonly given: GivenFiles;
  readonly step: ActiveStep;

  /** `printout` gets all that a listing is to hold. */
  constructor(
    private readonly request: RunRequest,
    readonly printout: string[],
  ) {
    const given = new GivenFiles(request, request);
    const all = new Map(
      [...overridesFor(request, { name: "", procedureStep: "" })].map(([name, file]) => [
        name,
        [given.definitionOf(file)],
      ]),
    );
    const definitions = new Definitions(all, (name, isOutput, format) => this.supply(name, isOutput, format));
    this.given = given;
    this.step = {
      request,
      definitions,
      names: { job: "GREENBAR", step: "GO", procedureStep: "" },
      parm: request.parm ?? "",
      catalog: new Catalog(request.dataSets, request),
      libraries: definitions.libraries("STEPLIB"),
      sources: new SourceMap(),
      operator: operatorFor(
        request,
        () => given.nextReply(),
        (text) => this.print(` ${text}`),
      ),
    };
  }

  readonly print = (record: string): void => {
    if (this.request.listing) this.printout.push(record);
    this.request.print(printedLine(record));
  };

  private supply(name: string, isOutput: boolean, format: Format): Definition | undefined {
    if (isOutput) return looksLikePrinter(name, format) ? definitionOf(new Printer(name, this.print)) : undefined;
    return (
      this.given.takeCards() ?? (name === "SYSIN" ? definitionOf(new InStream(name, [], this.request)) : undefined)
    );
  }

  /** A dump goes to the listing or, with none, to the log. */
  runAssist(source: readonly Line[]): Promise<Ending[]> {
    const { request, printout, step } = this;
    const cards = this.given.takeCards();
    if (cards) step.definitions.all.set(CARD_INPUT, [cards]);
    return runAssist({
      ...request,
      source,
      parm: step.parm,
      definitions: step.definitions,
      print: (record, part) => {
        if (part === "program") this.print(record);
        else if (request.listing) printout.push(record);
        else if (part === "dump") request.log(printedLine(record).replace("\f", "\n"));
      },
    });
  }
}
