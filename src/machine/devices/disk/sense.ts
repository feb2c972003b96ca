/** Why a command ends in unit check, and the sense bytes that say so. */
import { type DiskModel, isDoubleDensity } from "./models.ts";

/** `bits` are sense bytes 0 and 1, and `message` is byte 7 of a 3830. */
export class Check {
  constructor(
    readonly bits: number,
    readonly message = 0,
    /** The command with which a program can go on, when an overflow record is broken off. */
    readonly restart = 0,
  ) {}

  brokenOff(restart: number): Check {
    return new Check(this.bits | Bit.operationIncomplete, this.message, restart);
  }
}

const Bit = {
  commandReject: 0x8000,
  equipmentCheck: 0x1000,
  trackOverrun: 0x40,
  endOfCylinder: 0x20,
  noRecordFound: 0x08,
  fileProtected: 0x04,
  writeInhibited: 0x02,
  operationIncomplete: 0x01,
} as const;

export const Checks = {
  none: new Check(0),
  invalidCommand: new Check(Bit.commandReject, 1),
  invalidSequence: new Check(Bit.commandReject, 2),
  countTooShort: new Check(Bit.commandReject, 3),
  invalidArgument: new Check(Bit.commandReject, 4),
  trackOverrun: new Check(Bit.trackOverrun),
  endOfCylinder: new Check(Bit.endOfCylinder),
  noRecordFound: new Check(Bit.noRecordFound),
  fileProtected: new Check(Bit.fileProtected),
  writeInhibited: new Check(Bit.equipmentCheck | Bit.writeInhibited, 0x10),
} as const;

interface Drive {
  readonly model: DiskModel;
  readonly cylinders: number;
  readonly cylinder: number;
  readonly head: number;
}

/** `unit` is the drive's place in its string of eight. */
export function senseBytes({ bits, message, restart }: Check, drive: Drive, unit: number): Uint8Array {
  const { model, cylinders, cylinder, head } = drive;
  if (model.controlUnit !== "3830") {
    const ready = model.controlUnit === "2841" ? 0xc8 : 0x40;
    return Uint8Array.of(bits >> 8, bits, 0, ready | (bits & Bit.endOfCylinder ? 0x04 : 0), 0, 0);
  }
  const identity = model.type === "3330" ? ((7 - unit) << 3) | unit : 0x80 >> unit;
  const shift = model.type === "3330" && !isDoubleDensity(model, cylinders) ? 6 : 5;
  const bytes = new Uint8Array(24);
  bytes.set([bits >> 8, bits, 0, restart, identity, cylinder, ((cylinder >> 8) << shift) | head, message]);
  return bytes;
}

/** The answer to Sense ID: the types and models of the control unit and the drive. */
export function identityBytes({ model, cylinders }: Drive): Uint8Array {
  const type = Number.parseInt(model.type, 16);
  const variant = model.type === "3350" ? 0 : isDoubleDensity(model, cylinders) ? 0x11 : 0x01;
  return Uint8Array.of(0xff, 0x38, 0x30, 0x02, type >> 8, type, variant);
}
