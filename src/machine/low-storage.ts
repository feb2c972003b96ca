import type { Cpu, Supervisor } from "../cpu/cpu.ts";
import { type ExceptionCode, ProgramException } from "../cpu/exceptions.ts";
import { ADDRESS_MASK } from "../cpu/memory.ts";
import { currentPsw, loadPsw } from "../cpu/psw.ts";

/** Where an interruption stores the old PSW, and finds the new one. */
interface PswLocations {
  readonly oldPsw: number;
  readonly newPsw: number;
}

const RESTART: PswLocations = { oldPsw: 8, newPsw: 0 };
const SUPERVISOR_CALL: PswLocations = { oldPsw: 32, newPsw: 96 };
const PROGRAM: PswLocations = { oldPsw: 40, newPsw: 104 };

/** The architecture allows any length for an instruction that could not be fetched. This is the choice of Hercules. */
const UNFETCHED_LENGTH = 4;

function swapPsws(cpu: Cpu, { oldPsw, newPsw }: PswLocations, code: number): void {
  const [left, right] = currentPsw(cpu, code);
  const old = new DataView(new ArrayBuffer(8));
  old.setInt32(0, left);
  old.setInt32(4, right);
  cpu.storage.write(oldPsw, new Uint8Array(old.buffer));
  loadPsw(cpu, [cpu.storage.word(newPsw), cpu.storage.word(newPsw + 4)]);
}

/** Hands each interruption to the guest's own code, through the PSWs in low storage. */
export class LowStorage implements Supervisor {
  /** The exception that the program new PSW itself keeps causing. The machine can do nothing else from then on. */
  endlessException: ExceptionCode | undefined;
  private last = { count: Number.NaN, oldPsw: "" };

  restart(cpu: Cpu): void {
    this.interrupt(cpu, RESTART, 0);
  }

  supervisorCall(cpu: Cpu, number: number): void {
    this.interrupt(cpu, SUPERVISOR_CALL, number);
  }

  programInterruption(cpu: Cpu, { code, duringFetch }: ProgramException): void {
    if (duringFetch) {
      cpu.instructionLength = UNFETCHED_LENGTH;
      cpu.instructionAddress = (cpu.instructionAddress + UNFETCHED_LENGTH) & ADDRESS_MASK;
    }
    const oldPsw = currentPsw(cpu, code).join();
    const repeats = cpu.count <= this.last.count + 1 && oldPsw === this.last.oldPsw;
    this.last = { count: cpu.count, oldPsw };
    if (!repeats) {
      this.interrupt(cpu, PROGRAM, code);
      return;
    }
    this.endlessException = code;
    cpu.halt();
  }

  private interrupt(cpu: Cpu, locations: PswLocations, code: number): void {
    try {
      swapPsws(cpu, locations, code);
    } catch (thrown) {
      if (!(thrown instanceof ProgramException)) throw thrown;
      this.programInterruption(cpu, thrown);
    }
  }
}
