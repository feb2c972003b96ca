import type { Cpu } from "../cpu.ts";
import type { Execution, Executions } from "../operations.ts";
import { comparison, pair, setPair } from "./results.ts";

/** AND, OR and EXCLUSIVE OR each come in the same four forms. */
function connective(letter: string, combine: (first: number, second: number) => number): Executions {
  const inRegister = (cpu: Cpu, r1: number, value: number): void => {
    cpu.gpr[r1] = combine(cpu.gpr[r1], value);
    cpu.conditionCode = cpu.gpr[r1] === 0 ? 0 : 1;
  };
  const immediate: Execution = (cpu, address, byte) => {
    const result = combine(cpu.storage.fetchByte(address), byte);
    cpu.storage.storeByte(address, result);
    cpu.conditionCode = result === 0 ? 0 : 1;
  };
  const characters: Execution = (cpu, first, second, length) => {
    const { storage } = cpu;
    storage.checkFetch(second, length);
    storage.checkStore(first, length);
    let ones = 0;
    for (let i = 0; i < length; i++) {
      const result = combine(storage.byte(first + i), storage.byte(second + i));
      storage.setByte(first + i, result);
      ones |= result;
    }
    cpu.conditionCode = ones === 0 ? 0 : 1;
  };
  return {
    [letter]: (cpu, r1, address) => inRegister(cpu, r1, cpu.storage.fetchWord(address)),
    [`${letter}R`]: (cpu, r1, r2) => inRegister(cpu, r1, cpu.gpr[r2]),
    [`${letter}I`]: immediate,
    [`${letter}C`]: characters,
  };
}

function compareLogical(cpu: Cpu, first: number, second: number): void {
  cpu.conditionCode = comparison(first >>> 0, second >>> 0);
}

/** The general instructions on bits. */
export const LOGICAL: Executions = {
  ...connective("N", (first, second) => first & second),
  ...connective("O", (first, second) => first | second),
  ...connective("X", (first, second) => first ^ second),

  CL: (cpu, r1, address) => compareLogical(cpu, cpu.gpr[r1], cpu.storage.fetchWord(address)),
  CLR: (cpu, r1, r2) => compareLogical(cpu, cpu.gpr[r1], cpu.gpr[r2]),
  CLI: (cpu, address, byte) => compareLogical(cpu, cpu.storage.fetchByte(address), byte),

  TM(cpu, address, mask) {
    const selected = cpu.storage.fetchByte(address) & mask;
    cpu.conditionCode = selected === 0 ? 0 : selected === mask ? 3 : 1;
  },
  TS(cpu, address) {
    const byte = cpu.storage.fetchByte(address);
    cpu.storage.storeByte(address, 0xff);
    cpu.conditionCode = byte >> 7;
  },

  SLL(cpu, r1, places) {
    cpu.gpr[r1] = places & 32 ? 0 : cpu.gpr[r1] << places;
  },
  SRL(cpu, r1, places) {
    cpu.gpr[r1] = places & 32 ? 0 : cpu.gpr[r1] >>> places;
  },
  SLDL: (cpu, r1, places) => setPair(cpu, r1, pair(cpu, r1) << BigInt(places & 63)),
  SRDL: (cpu, r1, places) => setPair(cpu, r1, BigInt.asUintN(64, pair(cpu, r1)) >> BigInt(places & 63)),
};
