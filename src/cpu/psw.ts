import { type Cpu, State } from "./cpu.ts";
import { Exception, raise } from "./exceptions.ts";
import { ADDRESS_MASK } from "./memory.ts";

/** A program status word in basic-control mode, as two words. */
export type Psw = readonly [left: number, right: number];

/** The right half of the PSW, which is also what BRANCH AND LINK saves. */
export function linkInformation(cpu: Cpu): number {
  const lengthCode = cpu.instructionLength >> 1;
  return (lengthCode << 30) | (cpu.conditionCode << 28) | (cpu.programMask << 24) | cpu.instructionAddress;
}

export function currentPsw(cpu: Cpu, interruptionCode = 0): Psw {
  const left = (cpu.systemMask << 24) | (cpu.storage.accessKey << 20) | (cpu.state << 16) | interruptionCode;
  return [left, linkInformation(cpu)];
}

export function loadPsw(cpu: Cpu, [left, right]: Psw): void {
  cpu.systemMask = left >>> 24;
  cpu.storage.accessKey = (left >> 20) & 15;
  cpu.state = (left >> 16) & 15;
  cpu.conditionCode = (right >> 28) & 3;
  cpu.programMask = (right >> 24) & 15;
  cpu.instructionAddress = right & ADDRESS_MASK;
  if (cpu.state & State.extendedControl) {
    // This is what a model without the extended-control facility does.
    cpu.instructionLength = 0;
    raise(Exception.specification);
  }
  if (cpu.state & State.wait) cpu.halt();
}
