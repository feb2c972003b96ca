import type { Cpu } from "../cpu.ts";
import { ADDRESS_MASK, Offset } from "../memory.ts";
import type { Meter } from "../meter.ts";
import { modeOf } from "./assumptions.ts";
import type { RegionFunction } from "./region-function.ts";

/** V8 swaps in optimised code only between calls, so WebAssembly must come back this often. */
const MOST_FUEL = 200_000;

/** Carries the processor's state into WebAssembly and back. */
export class Gate {
  private readonly words: Int32Array;

  constructor(
    private readonly cpu: Cpu,
    private readonly meter: Meter | undefined,
  ) {
    this.words = new Int32Array(cpu.storage.memory.buffer);
    this.allowance = 0;
  }

  /** How many more instructions the decoding loop may run. */
  get allowance(): number {
    return this.words[Offset.allowance >> 2];
  }

  set allowance(instructions: number) {
    this.words[Offset.allowance >> 2] = instructions;
  }

  /** Of the function that the links led to last. */
  get slot(): number {
    return this.words[Offset.region >> 2];
  }

  /** Gives what the function says above the address. It must not spend more than its fuel. */
  call(run: RegionFunction): number {
    const { cpu, words, meter, allowance } = this;
    const fuel = Math.min(cpu.stopAt - cpu.count, MOST_FUEL);
    words[Offset.mode >> 2] = modeOf(cpu);
    const exit = run(cpu.instructionAddress, cpu.conditionCode, fuel);
    const done = fuel - words[Offset.fuel >> 2];
    cpu.instructionAddress = exit & ADDRESS_MASK;
    cpu.conditionCode = words[Offset.conditionCode >> 2];
    cpu.count += done;
    if (meter) {
      meter.decodedInstructions += allowance - this.allowance;
      meter.translatedInstructions += done - (allowance - this.allowance);
    }
    return exit & ~ADDRESS_MASK;
  }
}
