/** A printer's paper: 66 lines a page, with channel 1 at the top and channels 9 and 12 near the foot. */
const CHANNEL_LINES = { 9: 50, 12: 56 } as const;
const PAGE_LINES = 66;
const SPACING = ["+", " ", "0", "-"];
const [MOVES_ONLY, SKIPS] = [0x02, 0x80];

const channelOf = (code: number): number => (code >> 3) & 15;

export const PRINT_AND_SPACE = 0x09;

/** For paper whose only stop is the top of the page: a skip to any other channel is one line. */
export function withoutStops(code: number): number {
  return code & SKIPS && channelOf(code) !== 1 ? PRINT_AND_SPACE | (code & MOVES_ONLY) : code;
}

export type OverflowChannel = keyof typeof CHANNEL_LINES;

export class Carriage {
  private line = 1;
  /** How far the paper has moved since the last line was printed. */
  private moved = 0;
  private isOnNewPage = false;
  private hasPrinted = false;
  private readonly passed = new Set<OverflowChannel>();

  /** `print` takes a line that starts with an ASA character. */
  constructor(private readonly print: (record: string) => void) {}

  space(lines: number): void {
    for (const channel of [9, 12] as const) {
      if (this.line < CHANNEL_LINES[channel] && this.line + lines >= CHANNEL_LINES[channel]) this.passed.add(channel);
    }
    this.line = ((this.line + lines - 1) % PAGE_LINES) + 1;
    this.moved += lines;
  }

  /** The other channels have no holes, and stand for one line. */
  skip(channel: number): void {
    if (channel === 9 || channel === 12) this.space((CHANNEL_LINES[channel] - this.line + PAGE_LINES) % PAGE_LINES);
    else if (channel !== 1) this.space(1);
    else {
      [this.line, this.moved, this.isOnNewPage] = [1, 0, true];
      this.passed.clear();
    }
  }

  /** Says so once for each page. */
  hasPassed(channel: OverflowChannel): boolean {
    return this.passed.delete(channel);
  }

  private put(text: string): void {
    let lines = this.moved + Number(!this.hasPrinted && !this.isOnNewPage);
    if (this.isOnNewPage && lines > 0) this.print("1");
    for (; lines >= SPACING.length; lines -= SPACING.length - 1) this.print("-");
    this.print((this.isOnNewPage && this.moved === 0 ? "1" : SPACING[lines]) + text);
    [this.moved, this.isOnNewPage, this.hasPrinted] = [0, false, true];
  }

  /** A printer's command prints and then moves, or only moves. */
  command(code: number, text = ""): void {
    if (!(code & MOVES_ONLY)) this.put(text);
    if (code & SKIPS) this.skip(channelOf(code));
    else this.space((code >> 3) & 3);
  }

  /** An ASA character moves the paper first. At the top of a page, its first line needs no move. */
  printAfter(character: string, text: string): void {
    const channel = "123456789ABC".indexOf(character) + 1;
    const lines = SPACING.includes(character) ? SPACING.indexOf(character) : 1;
    if (channel > 0) this.skip(channel);
    else this.space(Math.max(lines - Number(this.isOnNewPage || !this.hasPrinted || this.moved > 0), 0));
    this.put(text);
  }
}
