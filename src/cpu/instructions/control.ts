import type { Cpu } from "../cpu.ts";
import { Exception, raise } from "../exceptions.ts";
import { ADDRESS_MASK } from "../memory.ts";
import type { Executions } from "../operations.ts";
import { loadPsw } from "../psw.ts";

/** The time-of-day clock counts from 1900, with one microsecond in bit 51. */
const MICROSECONDS_FROM_1900_TO_1970 = 2_208_988_800_000_000n;
const MICROSECOND_SHIFT = 12n;

function keyedBlock(cpu: Cpu, r2: number): number {
  const address = cpu.gpr[r2] & ADDRESS_MASK;
  if (address & 15) raise(Exception.specification);
  if (!cpu.storage.contains(address, 1)) raise(Exception.addressing);
  return address;
}

/** The instructions that read or change the state of the machine. */
export const CONTROL: Executions = {
  SVC: (cpu, left, right) => cpu.supervisor.supervisorCall(cpu, (left << 4) | right),
  SPM(cpu, r1) {
    cpu.conditionCode = (cpu.gpr[r1] >> 28) & 3;
    cpu.programMask = (cpu.gpr[r1] >> 24) & 15;
  },
  STCK(cpu, address) {
    const now = (BigInt(Math.floor(cpu.timeOfDay())) + MICROSECONDS_FROM_1900_TO_1970) << MICROSECOND_SHIFT;
    cpu.lastClockValue = now > cpu.lastClockValue ? now : cpu.lastClockValue + 1n;
    cpu.storage.storeDoubleword(address, cpu.lastClockValue);
    cpu.conditionCode = 0;
  },
  /** The monitor masks are zero, as a reset leaves them, so a valid call does nothing. */
  MC(_cpu, _monitorCode, monitorClass) {
    if (monitorClass > 15) raise(Exception.specification);
  },

  LPSW(cpu, address) {
    cpu.storage.checkFetch(address, 8);
    loadPsw(cpu, [cpu.storage.word(address), cpu.storage.word(address + 4)]);
  },
  SSM(cpu, address) {
    cpu.systemMask = cpu.storage.fetchByte(address);
  },
  SSK: (cpu, r1, r2) => cpu.storage.setKey(keyedBlock(cpu, r2), cpu.gpr[r1] & 0xfe),
  ISK(cpu, r1, r2) {
    cpu.gpr[r1] = (cpu.gpr[r1] & ~0xff) | (cpu.storage.key(keyedBlock(cpu, r2)) & 0xf8);
  },
  SPKA(cpu, address) {
    cpu.storage.accessKey = (address >> 4) & 15;
  },
  IPK(cpu) {
    cpu.gpr[2] = (cpu.gpr[2] & ~0xff) | (cpu.storage.accessKey << 4);
  },
};
