import { type Cpu, State } from "./cpu.ts";
import { Exception, raise } from "./exceptions.ts";
import { ADDRESS_MASK } from "./memory.ts";

/** A program status word as two words. */
export type Psw = readonly [left: number, right: number];

/** The right half of the PSW, which is also what BRANCH AND LINK saves. */
export function linkInformation(cpu: Cpu): number {
  const lengthCode = cpu.instructionLength >> 1;
  return (lengthCode << 30) | (cpu.conditionCode << 28) | (cpu.programMask << 24) | cpu.instructionAddress;
}

/** The bits that must be zero in EC mode. */
const UNASSIGNED = { systemMask: 0xb8, left: 0xc0ff, right: 0xff000000 } as const;
const NO_STRAY_BITS = [0, 0] as const;

export function isInExtendedMode(cpu: Cpu): boolean {
  return (cpu.state & State.extendedControl) !== 0 && cpu.bit12 === "extended";
}

/** In EC mode the interruption code and the length are not part of it. */
export function currentPsw(cpu: Cpu, interruptionCode = 0): Psw {
  const left = (cpu.systemMask << 24) | (cpu.storage.accessKey << 20) | (cpu.state << 16);
  if (!isInExtendedMode(cpu)) return [left | interruptionCode, linkInformation(cpu)];
  const { strayBits } = cpu;
  return [
    left | (cpu.conditionCode << 12) | (cpu.programMask << 8) | strayBits[0],
    cpu.instructionAddress | strayBits[1],
  ];
}

export function loadPsw(cpu: Cpu, [left, right]: Psw): void {
  cpu.systemMask = left >>> 24;
  cpu.storage.accessKey = (left >> 20) & 15;
  cpu.state = (left >> 16) & 15;
  const isExtended = isInExtendedMode(cpu);
  const codeAndMask = isExtended ? left >> 8 : right >> 24;
  cpu.conditionCode = (codeAndMask >> 4) & 3;
  cpu.programMask = codeAndMask & 15;
  cpu.instructionAddress = right & ADDRESS_MASK;
  const isStray =
    isExtended && (left & UNASSIGNED.left || right & UNASSIGNED.right || cpu.systemMask & UNASSIGNED.systemMask);
  cpu.strayBits = isStray ? [left & UNASSIGNED.left, right & UNASSIGNED.right] : NO_STRAY_BITS;
  cpu.onPswChange?.();
  if (isStray || (cpu.state & State.extendedControl && cpu.bit12 === "invalid")) {
    cpu.instructionLength = 0;
    raise(Exception.specification);
  }
  if (cpu.state & State.wait) cpu.halt();
}

export function setSystemMask(cpu: Cpu, mask: number): void {
  cpu.systemMask = mask;
  cpu.onPswChange?.();
  if (isInExtendedMode(cpu) && mask & UNASSIGNED.systemMask) raise(Exception.specification);
}
