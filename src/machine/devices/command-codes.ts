/** The command codes of disks and tapes, which supervisors need as well as the devices. */

export const DiskCommand = {
  writeSpecial: 0x01,
  readIpl: 0x02,
  noOperation: 0x03,
  sense: 0x04,
  writeData: 0x05,
  readData: 0x06,
  seek: 0x07,
  seekCylinder: 0x0b,
  writeKeyAndData: 0x0d,
  readKeyAndData: 0x0e,
  spaceCount: 0x0f,
  erase: 0x11,
  readCount: 0x12,
  recalibrate: 0x13,
  unconditionalReserve: 0x14,
  writeRecordZero: 0x15,
  readRecordZero: 0x16,
  restore: 0x17,
  writeHomeAddress: 0x19,
  readHomeAddress: 0x1a,
  seekHead: 0x1b,
  writeCountKeyAndData: 0x1d,
  readCountKeyAndData: 0x1e,
  setFileMask: 0x1f,
  readSector: 0x22,
  setSector: 0x23,
  searchKeyEqual: 0x29,
  searchIdentifierEqual: 0x31,
  searchHomeAddress: 0x39,
  searchKeyHigh: 0x49,
  searchIdentifierHigh: 0x51,
  readMultiple: 0x5e,
  searchKeyEqualOrHigh: 0x69,
  searchIdentifierEqualOrHigh: 0x71,
  release: 0x94,
  readBufferedLog: 0xa4,
  reserve: 0xb4,
  senseId: 0xe4,
} as const;

/** Added to a search or a read, so that it goes on to the next track. */
export const MULTITRACK = 0x80;
/** The length of a seek's argument, by which it can be told from a tape's rewind. */
export const SEEK_ADDRESS = 6;

export const TapeCommand = {
  write: 0x01,
  read: 0x02,
  readBackward: 0x0c,
  rewind: 0x07,
  unload: 0x0f,
  eraseGap: 0x17,
  writeMark: 0x1f,
  backspaceBlock: 0x27,
  backspaceFile: 0x2f,
  spaceBlock: 0x37,
  spaceFile: 0x3f,
  eraseRest: 0x97,
  trackInError: 0x1b,
} as const;
