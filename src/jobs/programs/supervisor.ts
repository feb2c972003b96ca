import { instructionsUnderOs } from "../../dialects/assist/under-os.ts";
import type { NativeProgram } from "../../os/contents/programs.ts";
import { Library } from "../../os/data/library.ts";
import { addressIn, fetchAddress, fetchName } from "../../os/guest.ts";
import { System, type SystemSettings } from "../../os/system.ts";
import type { ActiveStep } from "../step.ts";
import { runUtility, UTILITIES } from "./utilities.ts";

const LINK_LIBRARIES = ["SYS1.LINKLIB", "SYS2.LINKLIB"];

/** A program may LINK to a utility, with the same parameter list that EXEC would give it. */
function asNative(name: string, step: ActiveStep): NativeProgram {
  return ({ cpu, storage }) => {
    const field = addressIn(cpu.gpr[1]) && fetchAddress(storage, addressIn(cpu.gpr[1]));
    const parm = field ? fetchName(storage, field + 2, Math.max(storage.fetchHalfword(field), 0)) : "";
    cpu.gpr[15] = runUtility(name, { ...step, parm });
  };
}

export function systemFor(step: ActiveStep, services?: SystemSettings["services"]): System {
  const { request, catalog } = step;
  return new System({
    ...request,
    ...step,
    stepLibraries: step.libraries,
    systemLibraries: LINK_LIBRARIES.map((name) => catalog.find(name)).filter((entry) => entry instanceof Library),
    natives: new Map([...UTILITIES.keys()].map((name) => [name, asNative(name, step)])),
    services,
    instructions: instructionsUnderOs,
  });
}
