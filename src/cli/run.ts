import { existsSync, readSync } from "node:fs";
import { dirname } from "node:path";
import type { EngineName } from "../cpu/run.ts";
import { Explainer } from "../debug/explainer.ts";
import type { Given, RunRequest, StepResult } from "../jobs/request.ts";
import { runFiles } from "../jobs/run.ts";
import type { HostFile } from "../text/host.ts";
import type { Limits } from "../text/limits.ts";
import { hostFile, outputFile, scratchFile } from "./files.ts";
import { CLOCK, hostFolder, isFolder, librariesFor, outputFolder, ownFolder } from "./host.ts";
import { Status, statusOfFailure } from "./status.ts";
import type { Outcome, Terminal } from "./terminal.ts";
import { fileNamedBy } from "./variables.ts";
import { Watch } from "./watch.ts";

export interface RunOptions {
  readonly input?: string;
  readonly dd?: readonly (readonly [name: string, path: string])[];
  readonly datasets?: string;
  readonly parm?: string;
  readonly include?: readonly string[];
  readonly dialect?: RunRequest["dialect"];
  readonly codepage?: RunRequest["codePage"];
  readonly listing?: string;
  readonly spool?: string;
  readonly limit?: number;
  readonly max?: Limits;
  readonly engine: EngineName;
  readonly trace?: boolean;
  readonly stats?: boolean;
  readonly json?: boolean;
}

function statusOf({ failure, returnCode }: StepResult): number {
  if (failure) return statusOfFailure(failure);
  return Math.min(returnCode, Status.highestReturnCode);
}

/** Opened at once, so that a missing file is refused before anything runs. */
function existing(path: string, limits?: Limits): HostFile {
  const file = hostFile(path, limits);
  file.open().close();
  return file;
}

function givenAs(path: string, limits?: Limits): Given {
  return isFolder(path)
    ? { folder: outputFolder(path, limits) }
    : { file: hostFile(path, limits), exists: existsSync(path) };
}

/** One byte at a time, so that nothing beyond the line is taken. */
export function readLine(): string | undefined {
  const [bytes, byte] = [[] as number[], new Uint8Array(1)];
  try {
    while (readSync(0, byte) === 1) {
      if (byte[0] === 0x0a) return new TextDecoder().decode(Uint8Array.from(bytes)).replace(/\r$/, "");
      bytes.push(byte[0]);
    }
  } catch {
    // Standard input is closed, or has nothing and will not wait.
  }
  return bytes.length > 0 ? new TextDecoder().decode(Uint8Array.from(bytes)) : undefined;
}

export function requestFor(paths: readonly string[], options: RunOptions, terminal: Terminal): RunRequest {
  const { input, listing, spool, dd = [], include = [], max: limits } = options;
  const inputs = [...paths, ...(input ? [input] : []), ...dd.map(([, path]) => path)];
  const given = new Map(dd.map(([, path]) => [path, givenAs(path, limits)]));
  const dataSets = options.datasets ?? dirname(paths[0]);
  return {
    files: paths.map((path) => existing(path, limits)),
    dialect: options.dialect,
    codePage: options.codepage,
    dataSets: hostFolder(dataSets, inputs, limits),
    sourceFolder: options.datasets === undefined ? undefined : hostFolder(dirname(paths[0]), inputs, limits),
    variable: (name) => fileNamedBy(name, dataSets, paths, limits),
    libraries: librariesFor(paths[0], include, limits),
    callLibraries: include.map((path) => hostFolder(path, [], limits)),
    procedures: ownFolder("proclib"),
    overrides: new Map(dd.map(([name, path]) => [name, given.get(path) as Given])),
    input: input === undefined ? undefined : existing(input, limits),
    listing: listing === undefined ? undefined : outputFile(listing, inputs),
    spool: spool === undefined ? undefined : outputFolder(spool),
    scratch: scratchFile(),
    parm: options.parm,
    instructionLimit: options.limit,
    limits,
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
    reply() {
      terminal.flush();
      terminal.clearProgress();
      return readLine();
    },
  };
}

export async function runCommand(paths: readonly string[], options: RunOptions, terminal: Terminal): Promise<Outcome> {
  const observer = options.trace ? new (await import("../debug/tracer.ts")).Tracer(terminal.log) : new Explainer();
  const watch = new Watch(terminal, options.stats);
  const { clock, meter } = watch;
  const results = await runFiles({ ...requestFor(paths, options, terminal), observer, clock, meter });
  watch.finish();
  const steps = results.map(({ job, step, returnCode, instructions, failure }) => ({
    job,
    step,
    returnCode,
    instructions,
    failure: failure?.id,
  }));
  return { status: Math.max(0, ...results.map(statusOf)), steps };
}
