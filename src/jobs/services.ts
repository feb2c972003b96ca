import { dosServices } from "../dialects/dos/dos.ts";
import { DosJob } from "../dialects/dos/job.ts";
import { Disk } from "../dialects/pc370/disk.ts";
import { pc370Services } from "../dialects/pc370/pc370.ts";
import { Z390_SERVICES } from "../dialects/z390/z390.ts";
import type { LoadModule } from "../object/load-module.ts";
import type { SystemSettings } from "../os/system.ts";
import type { RunTime } from "./dialect.ts";
import type { RunRequest } from "./request.ts";
import type { ActiveStep } from "./step.ts";

function diskOf({ dataSets, sourceFolder, overrides }: RunRequest): Disk {
  const files = [...overrides].flatMap(([name, given]) => ("file" in given ? [[name, given] as const] : []));
  return new Disk(sourceFolder ? [dataSets, sourceFolder] : [dataSets], new Map(files));
}

/** The supervisor calls for a program that comes with no job control. */
export function servicesOf(runTime: RunTime, step: ActiveStep, module: LoadModule): SystemSettings["services"] {
  if (runTime === "pc370") return (system) => pc370Services(system, diskOf(step.request));
  if (runTime === "dos") return (system) => dosServices(system, new DosJob(step.names.job, step.catalog), module);
  return runTime === "z390" ? () => Z390_SERVICES : undefined;
}
