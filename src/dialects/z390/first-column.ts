const CARRIAGE_CONTROL = /^[ 01+-]?$/;
const MOST_HELD = 1000;

/**
 * z390 shows the first character of an XPRNT as it shows the rest, and its programs often have text there. So lines are
 * held until one starts with what is no carriage control, and are then all printed whole.
 */
export class FirstColumn {
  private held: string[] | undefined = [];
  private isText = false;

  constructor(private readonly print: (record: string) => void) {}

  readonly take = (record: string): void => {
    this.isText ||= !CARRIAGE_CONTROL.test(record.slice(0, 1));
    if (!this.held) this.print(this.isText ? ` ${record}` : record);
    else if (this.held.push(record) >= MOST_HELD || this.isText) this.release();
  };

  /** Prints what is held, as something else is to follow it. */
  release(): void {
    const { held } = this;
    if (!held?.length) return;
    this.held = undefined;
    held.forEach(this.take);
  }
}
