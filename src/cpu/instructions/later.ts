import type { Cpu } from "../cpu.ts";
import type { Executions } from "../operations.ts";
import { add } from "./arithmetic.ts";
import { comparison } from "./results.ts";

function multiplySingle(cpu: Cpu, r1: number, multiplier: number): void {
  cpu.gpr[r1] = Math.imul(cpu.gpr[r1], multiplier);
}

/** Mixed bits give 1 if the leftmost selected one is zero, and 2 if it is one. */
function testHalf(cpu: Cpu, half: number, immediate: number): void {
  const mask = immediate & 0xffff;
  const selected = half & mask;
  cpu.conditionCode = selected === 0 ? 0 : selected === mask ? 3 : selected > (selected ^ mask) ? 2 : 1;
}

/** Instructions of machines after System/370, as they work with 24-bit addresses. */
export const LATER: Executions = {
  AHI: add,
  CHI(cpu, r1, immediate) {
    cpu.conditionCode = comparison(cpu.gpr[r1], immediate);
  },
  MHI: multiplySingle,
  MS: (cpu, r1, address) => multiplySingle(cpu, r1, cpu.storage.fetchWord(address)),
  MSR: (cpu, r1, r2) => multiplySingle(cpu, r1, cpu.gpr[r2]),
  TMLH: (cpu, r1, mask) => testHalf(cpu, cpu.gpr[r1] >> 16, mask),
  TMLL: (cpu, r1, mask) => testHalf(cpu, cpu.gpr[r1], mask),
  BAS(cpu, r1, address) {
    cpu.gpr[r1] = cpu.instructionAddress;
    cpu.branch(address);
  },
  BASR(cpu, r1, r2) {
    const address = cpu.gpr[r2];
    cpu.gpr[r1] = cpu.instructionAddress;
    if (r2 !== 0) cpu.branch(address);
  },
  IPM(cpu, r1) {
    cpu.gpr[r1] = (cpu.gpr[r1] & 0xffffff) | (cpu.conditionCode << 28) | (cpu.programMask << 24);
  },
  /** Adds 1 for an invalid sign, and 2 for an invalid digit. */
  TP(cpu, address, _second, length) {
    const nibbles = [...cpu.storage.fetchBytes(address, length)].flatMap((byte) => [byte >> 4, byte & 15]);
    const sign = nibbles.pop() as number;
    cpu.conditionCode = (sign > 9 ? 0 : 1) | (nibbles.some((digit) => digit > 9) ? 2 : 0);
  },
};
