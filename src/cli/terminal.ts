import { Status } from "../library/status.ts";
import { type Diagnostic, Refusal } from "../text/diagnostic.ts";
import { diagnosticAsJson, PLAIN, renderDiagnostic } from "../text/render.ts";
import { Stream } from "./streams.ts";

const FLUSH_AT = 1 << 16;
const CLEAR_LINE = "\r\x1b[K";

/** Standard output and standard error; or, with `--json`, one document that is written at the end. */
export class Terminal {
  private readonly stdout = new Stream("stdout");
  private readonly stderr = new Stream("stderr");
  private palette = PLAIN;
  private readonly diagnostics: Diagnostic[] = [];
  private output = "";
  private logged = "";
  private showsProgress = false;

  constructor(private readonly json: boolean) {}

  get isInteractive(): boolean {
    return this.stdout.isTerminal;
  }

  /** Loading the library sets up Node's streams, so only a terminal does it. */
  async findColours(): Promise<void> {
    if (!this.stderr.isTerminal || process.env.NO_COLOR || process.env.TERM === "dumb") return;
    this.palette = (await import("picocolors")).default.createColors(true);
  }

  readonly print = (text: string): void => {
    this.output += text;
    if (this.output.length >= FLUSH_AT || this.stdout.isTerminal) this.flush();
  };

  readonly log = (text: string): void => {
    this.flush();
    this.clearProgress();
    if (this.json) this.logged += text;
    else this.stderr.write(text);
  };

  readonly report = (diagnostic: Diagnostic): void => {
    if (this.json) this.diagnostics.push(diagnostic);
    else this.log(renderDiagnostic(diagnostic, this.palette));
  };

  get canShowProgress(): boolean {
    return this.stderr.isTerminal && process.env.TERM !== "dumb";
  }

  /** A line that each later one replaces, and that any other output removes. */
  progress(text: string): void {
    this.stderr.write(`${CLEAR_LINE}${text}`);
    this.showsProgress = true;
  }

  clearProgress(): void {
    if (this.showsProgress) this.stderr.write(CLEAR_LINE);
    this.showsProgress = false;
  }

  flush(): void {
    if (this.json || this.output === "") return;
    this.clearProgress();
    this.stdout.write(this.output);
    this.output = "";
  }

  finish({ status, ...details }: Outcome): void {
    this.flush();
    this.clearProgress();
    process.exitCode = status;
    if (!this.json) return;
    const { output, logged: log } = this;
    this.stdout.write(
      `${JSON.stringify({ status, ...details, diagnostics: this.diagnostics.map(diagnosticAsJson), output, log }, null, 2)}\n`,
    );
  }
}

/** An exit status, and whatever else `--json` is to show. */
export interface Outcome {
  readonly status: number;
  readonly [detail: string]: unknown;
}

/** Runs a command. A refusal is a message and an exit status, never a stack trace. */
export async function perform(json: boolean, command: (terminal: Terminal) => Promise<Outcome>): Promise<void> {
  const terminal = new Terminal(json);
  await terminal.findColours();
  try {
    terminal.finish(await command(terminal));
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    for (const diagnostic of thrown.diagnostics) terminal.report(diagnostic);
    terminal.finish({ status: thrown.diagnostics[0].kind === "limit" ? Status.limit : Status.cannotStart });
  }
}
