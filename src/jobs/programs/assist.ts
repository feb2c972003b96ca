import { runAssist } from "../../dialects/assist/assist.ts";
import type { Ending } from "../../os/system.ts";
import { PRINTERS } from "../check.ts";
import { type ActiveStep, omitsListing } from "../step.ts";

export async function assistStep({ request, parm, definitions, names }: ActiveStep): Promise<Ending[]> {
  const printout: string[] = [];
  const printer = PRINTERS.find((name) => definitions.has(name)) as string;
  try {
    return await runAssist({
      ...request,
      source: definitions.read("SYSIN"),
      parm,
      steps: [names.step, names.procedureStep].filter(Boolean),
      definitions,
      omitsListings: omitsListing({ request, definitions }, printer),
      print: (record) => printout.push(record),
    });
  } finally {
    definitions.write(printer, printout, true);
  }
}
