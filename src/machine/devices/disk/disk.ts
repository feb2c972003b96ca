/** A count-key-data disk with its control unit: the commands that control and sense, and the rules of a chain. */
import { type CommandEnd, type Device, ENDED, type Medium, type Transfer, UnitStatus } from "../device.ts";
import * as commands from "./commands.ts";
import { CompressedImage } from "./compressed-image.ts";
import { Drive, Seeks } from "./drive.ts";
import { readHeader } from "./image.ts";
import { diskModel } from "./models.ts";
import { PlainImage } from "./plain-image.ts";
import { Check, Checks, identityBytes, senseBytes } from "./sense.ts";

const MULTITRACK = 0x80;
const RESERVED_IN_MASK = 0x20;
const SEEK_ADDRESS = 6;
const BUFFERED_LOG = 32;
/** Far quicker than a real arm, but long enough for a program to see the drive busy. */
const SEEK_MICROSECONDS = 20;

const Code = {
  readIpl: 0x02,
  noOperation: 0x03,
  sense: 0x04,
  seek: 0x07,
  seekCylinder: 0x0b,
  recalibrate: 0x13,
  unconditionalReserve: 0x14,
  restore: 0x17,
  seekHead: 0x1b,
  setFileMask: 0x1f,
  readSector: 0x22,
  setSector: 0x23,
  release: 0x94,
  readBufferedLog: 0xa4,
  reserve: 0xb4,
  senseId: 0xe4,
} as const;

const ONLY_ON_3830: readonly number[] = [Code.readSector, Code.setSector, Code.senseId];

const SEARCHES_AND_READS: Readonly<Record<number, commands.Command>> = {
  6: commands.readData,
  14: commands.readKeyAndData,
  18: commands.readCount,
  22: commands.readRecordZero,
  26: commands.readHomeAddress,
  30: commands.readCountKeyAndData,
  41: commands.searchKey,
  49: commands.searchIdentifier,
  57: commands.searchHomeAddress,
  73: commands.searchKey,
  81: commands.searchIdentifier,
  105: commands.searchKey,
  113: commands.searchIdentifier,
};

const ON_ONE_TRACK: Readonly<Record<number, commands.Command>> = {
  1: commands.writeSpecial,
  5: commands.writeData,
  13: commands.writeKeyAndData,
  15: commands.spaceCount,
  17: commands.erase,
  21: commands.writeRecordZero,
  25: commands.writeHomeAddress,
  29: commands.writeCountKeyAndData,
  94: commands.readMultiple,
};

/** These can go round a track for ever in a loop, so they count the index points. Any other starts the count again. */
const LOOKING: readonly (commands.Command | undefined)[] = [
  commands.searchIdentifier,
  commands.searchKey,
  commands.searchHomeAddress,
  commands.readCount,
  commands.spaceCount,
];

class Disk implements Device {
  readonly type: string;
  private check = Checks.none;
  private footing: commands.Footing;
  private hasFileMask = false;

  constructor(
    private readonly drive: Drive,
    private readonly unit: number,
  ) {
    this.type = drive.model.type;
  }

  execute(command: number, transfer: Transfer): CommandEnd {
    if (!transfer.isChained) this.beginChain();
    const end = this.perform(command, transfer);
    if (!transfer.chainsOn) this.drive.image.flush();
    return end;
  }

  private perform(command: number, transfer: Transfer): CommandEnd {
    const { drive } = this;
    const work = SEARCHES_AND_READS[command & ~MULTITRACK] ?? ON_ONE_TRACK[command];
    const { footing } = this;
    this.footing = undefined;
    if (!LOOKING.includes(work) && command !== Code.readSector) drive.hasPassedIndexPoint = false;
    try {
      if (!work) return this.control(command, transfer);
      this.check = Checks.none;
      const operation: commands.Operation = { drive, transfer, command, isMultitrack: command >= MULTITRACK, footing };
      const status = ENDED | work(operation);
      this.footing = operation.leaves;
      return { status };
    } catch (thrown) {
      if (!(thrown instanceof Check)) throw thrown;
      this.check = thrown;
      return { status: ENDED | UnitStatus.unitCheck };
    }
  }

  private beginChain(): void {
    this.drive.fileMask = 0;
    this.drive.hasPassedIndexPoint = false;
    this.footing = undefined;
    this.hasFileMask = false;
  }

  private control(command: number, transfer: Transfer): CommandEnd {
    const { drive, check } = this;
    if (command === Code.noOperation) return { status: ENDED, isInitial: true };
    this.check = Checks.none;
    if (drive.model.controlUnit !== "3830" && ONLY_ON_3830.includes(command)) throw Checks.invalidCommand;
    switch (command) {
      case Code.seek:
      case Code.seekCylinder:
      case Code.seekHead:
        return this.seek(command, transfer);
      case Code.recalibrate:
        this.permitSeek(Seeks.all);
        return { ...this.moveTo(0, 0, transfer), isInitial: true };
      case Code.restore:
        return { status: ENDED, isInitial: true };
      case Code.readIpl:
        return this.readIpl(transfer);
      case Code.setFileMask:
        this.setFileMask(transfer);
        break;
      // No record is ever a wait away, so every sector is as good as sector 0.
      case Code.setSector:
        argumentOf(transfer, 1);
        break;
      case Code.readSector:
        transfer.give(Uint8Array.of(0));
        break;
      // With one path to the drive, reserving and releasing it are ways to sense.
      case Code.reserve:
      case Code.unconditionalReserve:
      case Code.release:
      case Code.sense:
        if (command === Code.release ? this.hasFileMask : command !== Code.sense && transfer.isChained) {
          throw Checks.invalidSequence;
        }
        transfer.give(senseBytes(check, drive, this.unit));
        break;
      case Code.readBufferedLog:
        if (transfer.isChained) throw Checks.invalidSequence;
        transfer.give(new Uint8Array(BUFFERED_LOG));
        break;
      case Code.senseId:
        transfer.give(identityBytes(drive));
        break;
      default:
        throw Checks.invalidCommand;
    }
    return { status: ENDED };
  }

  private permitSeek(strictestMask: number): void {
    if ((this.drive.fileMask & Seeks.none) > strictestMask) throw Checks.fileProtected;
  }

  private seek(command: number, transfer: Transfer): CommandEnd {
    const { drive } = this;
    const isHeadOnly = command === Code.seekHead;
    this.permitSeek(isHeadOnly ? Seeks.head : command === Code.seek ? Seeks.all : Seeks.cylinderAndHead);
    const address = argumentOf(transfer, SEEK_ADDRESS);
    const bin = (address[0] << 8) | address[1];
    const cylinder = isHeadOnly ? drive.cylinder : (address[2] << 8) | address[3];
    const head = (address[4] << 8) | address[5];
    if (bin !== 0 || cylinder >= drive.cylinders || head >= drive.model.heads) throw Checks.invalidArgument;
    return this.moveTo(cylinder, head, transfer);
  }

  /** The channel is free while the arm moves. Within a chain no program could tell. */
  private moveTo(cylinder: number, head: number, { chainsOn }: Transfer): CommandEnd {
    const moves = cylinder !== this.drive.cylinder;
    this.drive.seek(cylinder, head);
    if (!moves || chainsOn) return { status: ENDED };
    return { status: UnitStatus.channelEnd, later: { status: UnitStatus.deviceEnd, microseconds: SEEK_MICROSECONDS } };
  }

  private readIpl(transfer: Transfer): CommandEnd {
    const { drive } = this;
    if (this.hasFileMask) throw Checks.invalidSequence;
    drive.seek(0, 0);
    const operation = { drive, transfer, command: Code.readIpl, isMultitrack: false, footing: undefined };
    return { status: ENDED | commands.readData(operation) };
  }

  private setFileMask(transfer: Transfer): void {
    if (this.hasFileMask) throw Checks.invalidSequence;
    const [mask] = argumentOf(transfer, 1);
    if (mask & RESERVED_IN_MASK) throw Checks.invalidArgument;
    this.drive.fileMask = mask;
    this.hasFileMask = true;
  }

  reset(): void {
    this.check = Checks.none;
    this.beginChain();
    this.drive.image.flush();
  }

  close(): void {
    this.drive.image.close();
  }
}

function argumentOf(transfer: Transfer, length: number): Uint8Array {
  const argument = transfer.take(length, true);
  if (argument.length < length) throw Checks.countTooShort;
  return argument;
}

/** The last three bits of the device's `address` name the drive in its sense bytes. */
export function openDisk(type: string, medium: Medium, address = 0): Device {
  const model = diskModel(type);
  const { isCompressed, trackSize } = readHeader(medium, model);
  const image = new (isCompressed ? CompressedImage : PlainImage)(medium, model.heads, trackSize);
  // Other tracks are checked as they are met, since to read them all would delay every start.
  image.read(0, 0);
  return new Disk(new Drive(model, image, medium.isReadOnly), address & 7);
}
