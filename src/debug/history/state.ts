/** The registers and the PSW of a processor, as a row of words. */
import type { Cpu } from "../../cpu/cpu.ts";
import { currentPsw, loadPsw } from "../../cpu/psw.ts";

const REGISTER_WORDS = 24;
export const STATE_WORDS = REGISTER_WORDS + 2;

/** The floating-point registers follow the general ones in memory. */
export const registersOf = ({ gpr }: Cpu): Int32Array => new Int32Array(gpr.buffer, gpr.byteOffset, REGISTER_WORDS);

export function saveState(cpu: Cpu, registers: Int32Array, words: Int32Array, at: number): void {
  const psw = currentPsw(cpu);
  words.set(registers, at);
  words[at + REGISTER_WORDS] = psw[0];
  words[at + REGISTER_WORDS + 1] = psw[1];
}

export function loadState(cpu: Cpu, registers: Int32Array, words: Int32Array, at: number): void {
  for (let i = 0; i < REGISTER_WORDS; i++) registers[i] = words[at + i];
  loadPsw(cpu, [words[at + REGISTER_WORDS], words[at + REGISTER_WORDS + 1]]);
}
