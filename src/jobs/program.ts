import { type AssistStep, type Ending, runAssist } from "../dialects/assist/assist.ts";
import { CARD_INPUT } from "../dialects/assist/files.ts";
import type { HostFile } from "../text/host.ts";
import type { RunRequest } from "./request.ts";

/** The files from the command line that apply to a step. */
export function overridesFor({ overrides, input }: RunRequest, step: string): Map<string, HostFile> {
  const ofStep = [...overrides].filter(([name]) => name.startsWith(`${step}.`));
  const files = new Map([...overrides, ...ofStep.map(([name, file]) => [name.slice(step.length + 1), file] as const)]);
  return input ? files.set(CARD_INPUT, input) : files;
}

export function runProgram(
  request: RunRequest,
  step: Pick<AssistStep, "source" | "parm" | "definitions" | "print">,
): Promise<Ending[]> {
  const { libraries, engine, clock, instructionLimit, report } = request;
  const parm = [step.parm, request.parm].filter(Boolean).join(",");
  return runAssist({ ...step, parm, libraries, engine, clock, instructionLimit, report });
}
