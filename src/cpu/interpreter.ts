import { instructionLength } from "../isa/formats.ts";
import { type Cpu, State } from "./cpu.ts";
import { Exception, ProgramException, raise } from "./exceptions.ts";
import { ADDRESS_MASK } from "./memory.ts";
import { findOperation, type Operation } from "./operations.ts";
import type { Storage } from "./storage.ts";

/** `field` is a base register and a displacement, in its low 16 bits. */
export function effectiveAddress(cpu: Cpu, field: number, index = 0): number {
  const base = (field >> 12) & 15;
  return ((field & 0xfff) + (base === 0 ? 0 : cpu.gpr[base]) + (index === 0 ? 0 : cpu.gpr[index])) & ADDRESS_MASK;
}

function aligned(operation: Operation, address: number): number {
  return address & operation.alignmentMask ? raise(Exception.specification) : address;
}

/** What the upper part of a long displacement adds. */
export function upperDisplacement(tail: number): number {
  return ((tail << 16) >> 24) << 12;
}

function longAddress(cpu: Cpu, operation: Operation, tail: number, index = 0): number {
  return aligned(operation, (effectiveAddress(cpu, tail >> 16, index) + upperDisplacement(tail)) & ADDRESS_MASK);
}

/** Executes the instruction from `address` whose first halfword is `head`, and whose next two, if it has them, are `tail`. */
export function execute(cpu: Cpu, address: number, head: number, tail: number): void {
  const operation = findOperation(cpu.operations, head, tail) ?? raise(Exception.operation);
  if (operation.privileged && cpu.state & State.problem) raise(Exception.privilegedOperation);
  if (head & operation.forbiddenRegisterBits) raise(Exception.specification);
  const left = (head >> 4) & 15;
  const right = head & 15;
  const near = tail >> 16;
  switch (operation.format) {
    case "RX":
      operation.execute(cpu, left, aligned(operation, effectiveAddress(cpu, near, right)), 0, 0);
      break;
    case "RR":
      operation.execute(cpu, left, right, 0, 0);
      break;
    case "RS":
      operation.execute(cpu, left, aligned(operation, effectiveAddress(cpu, near)), right, 0);
      break;
    case "SI":
    case "S":
      operation.execute(cpu, aligned(operation, effectiveAddress(cpu, near)), head & 0xff, 0, 0);
      break;
    case "SS":
      operation.execute(cpu, effectiveAddress(cpu, near), effectiveAddress(cpu, tail), (head & 0xff) + 1, 0);
      break;
    case "SS2":
      operation.execute(cpu, effectiveAddress(cpu, near), effectiveAddress(cpu, tail), left + 1, right + 1);
      break;
    case "XIO":
      operation.execute(cpu, effectiveAddress(cpu, near, right), effectiveAddress(cpu, tail), 0, 0);
      break;
    case "RI":
      operation.execute(cpu, left, near, 0, 0);
      break;
    case "RSI":
    case "RIL":
      operation.execute(cpu, left, (address + 2 * (operation.format === "RSI" ? near : tail)) & ADDRESS_MASK, right, 0);
      break;
    case "RRE":
      operation.execute(cpu, (near >> 4) & 15, near & 15, 0, 0);
      break;
    case "RXY":
      operation.execute(cpu, left, longAddress(cpu, operation, tail, right), 0, 0);
      break;
    case "RSY":
      operation.execute(cpu, left, longAddress(cpu, operation, tail), right, 0);
      break;
    case "SIY":
      operation.execute(cpu, longAddress(cpu, operation, tail), head & 0xff, 0, 0);
      break;
  }
}

/** Says why no instruction can be fetched from `address`, if none can. */
export function fetchFault(storage: Storage, address: number): ProgramException | undefined {
  if (address & 1) return new ProgramException(Exception.specification, true);
  const length = storage.canFetch(address, 2) ? instructionLength(storage.byte(address)) : 2;
  const code = storage.fetchException(address, length);
  return code && new ProgramException(code, true);
}

function fetchAndExecute(cpu: Cpu): void {
  const { storage, instructionAddress: address } = cpu;
  cpu.count++;
  if (address & 1 || !storage.canFetch(address, 6)) {
    const fault = fetchFault(storage, address);
    if (fault) throw fault;
  }
  const word = storage.word(address);
  const length = instructionLength(word >>> 24);
  cpu.instructionLength = length;
  cpu.instructionAddress = (address + length) & ADDRESS_MASK;
  execute(cpu, address, word >>> 16, length === 6 ? storage.word(address + 2) : word << 16);
}

/** Runs one instruction, and takes the interruption that it causes. */
export function step(cpu: Cpu): void {
  try {
    fetchAndExecute(cpu);
  } catch (thrown) {
    if (!(thrown instanceof ProgramException)) throw thrown;
    cpu.supervisor.programInterruption(cpu, thrown);
  }
}

export function interpret(cpu: Cpu): void {
  while (cpu.count < cpu.stopAt) step(cpu);
}
