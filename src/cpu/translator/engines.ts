import type { Cpu } from "../cpu.ts";
import { step } from "../interpreter.ts";
import type { Meter } from "../meter.ts";
import type { Engine, EngineName } from "../run.ts";
import { Gate } from "./gate.ts";
import { LoopChoice } from "./loop-choice.ts";
import { Exit } from "./region-function.ts";
import { fillDigitTable } from "./templates/bcd.ts";
import { Translator } from "./translator.ts";
import { fillTermTables } from "./window.ts";

/** Translates nothing: the decoding loop runs all that it can. */
function decodingEngine(cpu: Cpu, meter: Meter | undefined): Engine {
  const [gate, choice] = [new Gate(cpu, meter), new LoopChoice(cpu, "alone")];
  let loop = choice.make();
  return () => {
    while (cpu.count < cpu.stopAt) {
      if (gate.call(loop) !== Exit.declined) continue;
      if (choice.isOutgrown(gate.decoded)) loop = choice.make();
      else step(cpu);
    }
  };
}

export function fastEngine(cpu: Cpu, name: EngineName, meter: Meter | undefined): Engine {
  fillDigitTable(cpu.storage.memory);
  fillTermTables(cpu.storage.memory);
  if (name === "interpret") return decodingEngine(cpu, meter);
  const translator = new Translator(cpu, name === "translate", meter);
  return () => translator.run();
}
