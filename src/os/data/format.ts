/** How records are laid out. What is not known is empty or zero. */
export interface Format {
  /** As in JCL: F, V or U, then any of B, S and T, then A or M. */
  readonly recfm: string;
  readonly lrecl: number;
  readonly blksize: number;
}

export const UNKNOWN_FORMAT: Format = { recfm: "", lrecl: 0, blksize: 0 };
export const CARDS: Format = { recfm: "FB", lrecl: 80, blksize: 0 };
export const PRINT_LINES: Format = { recfm: "FBA", lrecl: 133, blksize: 0 };
export const LARGEST_BLOCK = 32_760;
/** A variable-length record, and a block of them, starts with its length in this many bytes. */
export const DESCRIPTOR = 4;
const USUAL_BLOCK = 6160;

const KINDS = ["", "V", "F", "U"];
const MODIFIERS = { B: 0x10, S: 0x08, T: 0x20, A: 0x04, M: 0x02 };

export const isFixed = ({ recfm }: Format): boolean => recfm.startsWith("F");
export const isVariable = ({ recfm }: Format): boolean => recfm.startsWith("V");
export const isBlocked = ({ recfm }: Format): boolean => recfm.includes("B");
/** To z390, FT and VT are text. To IBM the T was track overflow, which was seldom used without blocking. */
export const isMarkedText = ({ recfm }: Format): boolean => /^[FV]T$/.test(recfm);
export const isSpanned = (format: Format): boolean => isVariable(format) && format.recfm.includes("S");

export function recfmOf(bits: number): string {
  const modifiers = Object.entries(MODIFIERS).filter(([, bit]) => bits & bit);
  return bits >> 6 === 0 ? "" : KINDS[bits >> 6] + modifiers.map(([letter]) => letter).join("");
}

export function recfmBits({ recfm }: Format): number {
  const kind = Math.max(KINDS.indexOf(recfm.slice(0, 1)), 0) << 6;
  return Object.entries(MODIFIERS).reduce((bits, [letter, bit]) => (recfm.includes(letter) ? bits | bit : bits), kind);
}

/** Each attribute comes from the first format that has it. */
export function merged(...formats: readonly Format[]): Format {
  return formats.reduce((first, next) => ({
    recfm: first.recfm || next.recfm,
    lrecl: first.lrecl || next.lrecl,
    blksize: first.blksize || next.blksize,
  }));
}

/** Works out what is missing from what is there. With `blocks`, a block holds as many records as is usual on a disk. */
export function completed(format: Format, blocks: boolean): Format {
  const recfm = format.recfm || (format.lrecl ? "FB" : "U");
  const overhead = recfm.startsWith("V") ? DESCRIPTOR : 0;
  const lrecl = format.lrecl || (recfm.startsWith("U") ? 0 : Math.max(format.blksize - overhead, 0));
  const usual = overhead
    ? Math.max(USUAL_BLOCK, lrecl + overhead)
    : Math.max(USUAL_BLOCK - (USUAL_BLOCK % lrecl), lrecl);
  const chosen = blocks && recfm.includes("B") ? usual : lrecl + overhead;
  return { recfm, lrecl, blksize: format.blksize || (lrecl && Math.min(chosen, LARGEST_BLOCK)) };
}

/** The most data that a record can hold. */
export function roomIn(format: Format): number {
  if (isVariable(format)) return Math.max(format.lrecl - DESCRIPTOR, 0);
  return isFixed(format) ? format.lrecl : format.blksize;
}

export function describeFormat({ recfm, lrecl, blksize }: Format): string {
  return `RECFM=${recfm},LRECL=${lrecl},BLKSIZE=${blksize}`;
}

/** A text file has no block size of its own to hand on. */
export const asDefaults = (format: Format): Format =>
  format.recfm === "FB" && format.blksize === format.lrecl ? { ...format, blksize: 0 } : format;
