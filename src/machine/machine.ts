import { Cpu } from "../cpu/cpu.ts";
import { EXCEPTION_NAMES } from "../cpu/exceptions.ts";
import { SYSTEM_370 } from "../cpu/models.ts";
import { buildOperations, type Model } from "../cpu/operations.ts";
import { currentPsw } from "../cpu/psw.ts";
import { type RunSettings, run } from "../cpu/run.ts";
import { Storage } from "../cpu/storage.ts";
import { type Diagnostic, TERMINAL, terminalError } from "../text/diagnostic.ts";
import { hex, plural } from "../text/format.ts";
import { LowStorage } from "./low-storage.ts";

/** A System/370 with storage and a processor, and no software but what is loaded into it. */
export class Machine {
  readonly cpu: Cpu;
  private readonly lowStorage = new LowStorage();

  constructor(
    storageSize: number,
    private readonly settings: Omit<RunSettings, "seconds">,
    model: Model = SYSTEM_370,
  ) {
    this.cpu = new Cpu({
      storage: new Storage(storageSize),
      operations: buildOperations(model),
      supervisor: this.lowStorage,
      timeOfDay: () => settings.clock.now() * 1000,
    });
  }

  /** Presses restart and runs. Says why it stopped, unless that was a disabled wait. */
  async restart(): Promise<Diagnostic | undefined> {
    const { cpu, lowStorage } = this;
    lowStorage.restart(cpu);
    const end = await run(cpu, this.settings);
    const psw = `PSW ${currentPsw(cpu)
      .map((word) => hex(word, 8))
      .join(" ")}`;
    if (end !== "halted") {
      const message = `the machine was stopped after ${plural(cpu.count, "instruction")}, at ${psw}`;
      return { id: "instruction-limit", kind: "limit", severity: TERMINAL, message, help: "--limit sets this limit" };
    }
    if (lowStorage.endlessException !== undefined) {
      const name = EXCEPTION_NAMES[lowStorage.endlessException];
      return terminalError("interruption-loop", `the machine takes ${name} exceptions without end, at ${psw}`, {
        help: "the program new PSW, at address X'68', must lead to a valid instruction or be a wait",
      });
    }
    if (cpu.systemMask === 0) return undefined;
    return terminalError("endless-wait", `the machine waits for an interruption that nothing can cause, at ${psw}`, {
      help: "a program ends with a disabled wait: a PSW whose first byte is zero",
    });
  }
}
