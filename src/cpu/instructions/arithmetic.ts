import type { Cpu } from "../cpu.ts";
import { Exception, raise } from "../exceptions.ts";
import type { Executions } from "../operations.ts";
import { comparison, overflow, pair, setPair } from "./results.ts";

const WORD = 2 ** 32;

/** `exact` may need more than 32 bits, and then has overflowed. */
function setSigned(cpu: Cpu, r1: number, exact: number): void {
  cpu.gpr[r1] = exact;
  if (cpu.gpr[r1] === exact) cpu.conditionCode = comparison(exact, 0);
  else overflow(cpu, "fixedPointOverflow");
}

export function add(cpu: Cpu, r1: number, value: number): void {
  setSigned(cpu, r1, cpu.gpr[r1] + value);
}

function addLogical(cpu: Cpu, r1: number, value: number, carryIn = 0): void {
  const exact = (cpu.gpr[r1] >>> 0) + (value >>> 0) + carryIn;
  cpu.gpr[r1] = exact;
  cpu.conditionCode = (exact >= WORD ? 2 : 0) | (cpu.gpr[r1] === 0 ? 0 : 1);
}

function compare(cpu: Cpu, r1: number, value: number): void {
  cpu.conditionCode = comparison(cpu.gpr[r1], value);
}

function multiply(cpu: Cpu, r1: number, multiplier: number): void {
  const multiplicand = cpu.gpr[r1 + 1];
  const low = Math.imul(multiplicand, multiplier);
  // The floating-point product is off by far less than one unit of the high word, so rounding makes that exact.
  cpu.gpr[r1] = Math.round((multiplicand * multiplier - (low >>> 0)) / WORD);
  cpu.gpr[r1 + 1] = low;
}

function divide(cpu: Cpu, r1: number, divisor: number): void {
  if (divisor === 0) raise(Exception.fixedPointDivide);
  const dividend = cpu.gpr[r1] * WORD + (cpu.gpr[r1 + 1] >>> 0);
  const isExact = Number.isSafeInteger(dividend);
  const remainder = isExact ? dividend % divisor : Number(pair(cpu, r1) % BigInt(divisor));
  const quotient = isExact ? (dividend - remainder) / divisor : Number(pair(cpu, r1) / BigInt(divisor));
  if ((quotient | 0) !== quotient) raise(Exception.fixedPointDivide);
  cpu.gpr[r1] = remainder;
  cpu.gpr[r1 + 1] = quotient;
}

/** The sign stays where it is. Any bit unlike it that is shifted out is an overflow. */
function shiftLeft(cpu: Cpu, value: bigint, bits: number, places: number, keep: (result: bigint) => void): void {
  const exact = value << BigInt(places & 63);
  const result = BigInt.asUintN(bits - 1, exact) - (value < 0n ? 1n << BigInt(bits - 1) : 0n);
  keep(result);
  if (result === exact) cpu.conditionCode = comparison(result, 0n);
  else overflow(cpu, "fixedPointOverflow");
}

/** The general instructions on binary integers. */
export const ARITHMETIC: Executions = {
  A: (cpu, r1, address) => add(cpu, r1, cpu.storage.fetchWord(address)),
  AH: (cpu, r1, address) => add(cpu, r1, cpu.storage.fetchHalfword(address)),
  AR: (cpu, r1, r2) => add(cpu, r1, cpu.gpr[r2]),
  S: (cpu, r1, address) => add(cpu, r1, -cpu.storage.fetchWord(address)),
  SH: (cpu, r1, address) => add(cpu, r1, -cpu.storage.fetchHalfword(address)),
  SR: (cpu, r1, r2) => setSigned(cpu, r1, cpu.gpr[r1] - cpu.gpr[r2]),

  AL: (cpu, r1, address) => addLogical(cpu, r1, cpu.storage.fetchWord(address)),
  ALR: (cpu, r1, r2) => addLogical(cpu, r1, cpu.gpr[r2]),
  SL: (cpu, r1, address) => addLogical(cpu, r1, ~cpu.storage.fetchWord(address), 1),
  SLR: (cpu, r1, r2) => addLogical(cpu, r1, ~cpu.gpr[r2], 1),

  C: (cpu, r1, address) => compare(cpu, r1, cpu.storage.fetchWord(address)),
  CH: (cpu, r1, address) => compare(cpu, r1, cpu.storage.fetchHalfword(address)),
  CR: (cpu, r1, r2) => compare(cpu, r1, cpu.gpr[r2]),

  LTR: (cpu, r1, r2) => setSigned(cpu, r1, cpu.gpr[r2]),
  LCR: (cpu, r1, r2) => setSigned(cpu, r1, 0 - cpu.gpr[r2]),
  LPR: (cpu, r1, r2) => setSigned(cpu, r1, Math.abs(cpu.gpr[r2])),
  LNR: (cpu, r1, r2) => setSigned(cpu, r1, 0 - Math.abs(cpu.gpr[r2])),

  M: (cpu, r1, address) => multiply(cpu, r1, cpu.storage.fetchWord(address)),
  MR: (cpu, r1, r2) => multiply(cpu, r1, cpu.gpr[r2]),
  MH(cpu, r1, address) {
    cpu.gpr[r1] = Math.imul(cpu.gpr[r1], cpu.storage.fetchHalfword(address));
  },
  D: (cpu, r1, address) => divide(cpu, r1, cpu.storage.fetchWord(address)),
  DR: (cpu, r1, r2) => divide(cpu, r1, cpu.gpr[r2]),

  SLA(cpu, r1, places) {
    shiftLeft(cpu, BigInt(cpu.gpr[r1]), 32, places, (result) => {
      cpu.gpr[r1] = Number(result);
    });
  },
  SLDA: (cpu, r1, places) => shiftLeft(cpu, pair(cpu, r1), 64, places, (result) => setPair(cpu, r1, result)),
  SRA: (cpu, r1, places) => setSigned(cpu, r1, cpu.gpr[r1] >> Math.min(places & 63, 31)),
  SRDA(cpu, r1, places) {
    const result = pair(cpu, r1) >> BigInt(places & 63);
    setPair(cpu, r1, result);
    cpu.conditionCode = comparison(result, 0n);
  },
};
