import type { Cpu } from "../cpu.ts";
import { Exception, ProgramMask, raise } from "../exceptions.ts";

/** The condition code of a comparison: 0 equal, 1 first operand low, 2 first operand high. */
export function comparison<Value extends number | bigint>(first: Value, second: Value): number {
  return first < second ? 1 : first > second ? 2 : 0;
}

/** An overflow comes after the result is in place. */
export function overflow(cpu: Cpu, kind: "fixedPointOverflow" | "decimalOverflow"): void {
  cpu.conditionCode = 3;
  if (cpu.programMask & ProgramMask[kind]) raise(Exception[kind]);
}

/** An even-odd pair of general registers, as one signed number. */
export function pair(cpu: Cpu, even: number): bigint {
  return (BigInt(cpu.gpr[even]) << 32n) | BigInt(cpu.gpr[even + 1] >>> 0);
}

export function setPair(cpu: Cpu, even: number, value: bigint): void {
  cpu.gpr[even] = Number(BigInt.asIntN(32, value >> 32n));
  cpu.gpr[even + 1] = Number(BigInt.asIntN(32, value));
}
