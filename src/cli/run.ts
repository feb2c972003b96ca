import { dirname } from "node:path";
import type { EngineName } from "../cpu/run.ts";
import type { StepResult } from "../jobs/request.ts";
import { runFile } from "../jobs/run.ts";
import { refuse } from "../text/diagnostic.ts";
import type { HostFile } from "../text/host.ts";
import { CLOCK, hostFile, hostFolder, librariesFor, outputFile } from "./host.ts";
import { Status } from "./status.ts";
import type { Outcome, Terminal } from "./terminal.ts";

export interface RunOptions {
  readonly input?: string;
  readonly dd?: readonly (readonly [name: string, path: string])[];
  readonly datasets?: string;
  readonly parm?: string;
  readonly include?: readonly string[];
  readonly listing?: string;
  readonly limit?: number;
  readonly engine: EngineName;
  readonly json?: boolean;
}

function statusOf({ failure, returnCode }: StepResult): number {
  if (failure) return failure.kind === "limit" ? Status.limit : Status.abend;
  return Math.min(returnCode, Status.highestReturnCode);
}

/** Read at once, so that a missing file is refused before anything runs, and a pipe is read only once. */
function preloaded(path: string): HostFile {
  const file = hostFile(path);
  const bytes = file.read();
  return { ...file, read: () => bytes };
}

export async function runCommand(
  [path, ...others]: readonly string[],
  options: RunOptions,
  terminal: Terminal,
): Promise<Outcome> {
  if (others.length > 0) {
    refuse("too-many-files", "ASSIST runs one source file or job stream at a time", {
      help: "name a file of data with --input",
    });
  }
  const { input, listing, dd = [] } = options;
  const inputs = [path, ...(input ? [input] : []), ...dd.map(([, file]) => file)];
  const results = await runFile({
    file: preloaded(path),
    dataSets: hostFolder(options.datasets ?? dirname(path)),
    libraries: librariesFor(path, options.include ?? []),
    overrides: new Map(dd.map(([name, file]) => [name, hostFile(file)])),
    input: input === undefined ? undefined : preloaded(input),
    listing: listing === undefined ? undefined : outputFile(listing, inputs),
    parm: options.parm,
    instructionLimit: options.limit,
    engine: options.engine,
    clock: {
      now: CLOCK.now,
      pause() {
        terminal.flush();
        return CLOCK.pause();
      },
    },
    print: terminal.print,
    log: terminal.log,
    report: terminal.report,
  });
  const steps = results.map(({ job, step, returnCode, instructions, failure }) => ({
    job,
    step,
    returnCode,
    instructions,
    failure: failure?.id,
  }));
  return { status: Math.max(0, ...results.map(statusOf)), steps };
}
