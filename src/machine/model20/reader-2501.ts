import { CardFeed, COLUMN_BINARY, checkReadLength, reading } from "./card-feed.ts";
import { Condition } from "./time-sharing.ts";
import { type Attachment, Indicator, type Unit } from "./unit.ts";

export const READ_CARD = 2;
const Test = { busy: 0, error: 1, lastCard: 4 } as const;
/** The Model A2 reads 1,000 cards a minute. */
const CYCLE = 60_000;

/** The 2501 card reader. */
export class Reader2501 implements Unit {
  readonly feed = new CardFeed();
  private readonly lastCard = new Indicator();

  constructor(private readonly attachment: Attachment) {}

  transfer(specification: number, address: number, length: number): number | undefined {
    if ((specification & ~COLUMN_BINARY) !== READ_CARD) return undefined;
    const { feed } = this;
    const { core, time } = this.attachment;
    checkReadLength(specification, length);
    if (!feed.isReady) return Condition.notOperational;
    if (time.isBusy("2501 read", "2520 or 2560 read")) return Condition.working;
    feed.advance();
    this.lastCard.isOn = !feed.waiting;
    if (feed.waiting) time.start("2501 read", CYCLE, reading(core, feed.waiting, specification, address, length));
    else {
      feed.isReady = false;
      time.channelEnd("2501 read");
    }
    return Condition.available;
  }

  test(specification: number): boolean {
    if (specification === Test.lastCard) return this.lastCard.test();
    return specification === Test.busy && this.attachment.time.isBusy("2501 read");
  }

  reset(): void {
    this.lastCard.isOn = false;
  }
}

/** Where there is no 2501, device 2 answers to the instructions that a loader has for one. */
export function standInFor2501(readPunch: Unit): Unit {
  return {
    transfer: (specification, address, length) =>
      (specification & ~COLUMN_BINARY) === READ_CARD ? readPunch.transfer(specification, address, length) : undefined,
    test: (specification) => specification <= Test.error && readPunch.test?.(specification) === true,
    reset: () => undefined,
  };
}
