import { REPERTOIRES } from "../../src/isa/repertoires.ts";
import { Model20 } from "../../src/machine/model20/model20.ts";
import { hexBytes } from "../../src/text/format.ts";
import { imageOf } from "./assembly.ts";

export const FOR_MODEL_20 = { repertoire: REPERTOIRES[20] };
const CLOCK = { now: () => 0, pause: async () => undefined };

/** The code starts at X'200' and ends in a halt. D is at X'800', with `data` after it. */
export function machineWith(code, { data = " DS 0H", origin = 0x200 } = {}) {
  const source = `LOW START 0 ;  USING LOW,0,1,2,3 ;  DC Y(0,${origin})
 ORG LOW+${origin} ; ${code} ;  HPR X'999',0 ;  LTORG
 ORG LOW+X'800' ; D DS 0H ; ${data}`;
  const machine = new Model20({ clock: CLOCK, instructionLimit: 1_000_000 });
  machine.core.write(0, imageOf(source, FOR_MODEL_20));
  machine.startImage();
  return {
    machine,
    processor: machine.processor,
    stored: (address, length) => hexBytes(machine.core.read(address, length)),
  };
}

export async function runModel20(code, settings) {
  const made = machineWith(code, settings);
  return { ...made, failure: made.machine.describe(await made.machine.run()) };
}
