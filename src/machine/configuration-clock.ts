/** The statements that set the time-of-day clock. Old systems need them, since they know no year after 1999. */
import { badStatement, type Word } from "./configuration-words.ts";

export interface ClockSetting {
  /** The year from which the clock counts. */
  epoch?: number;
  years?: number;
  minutes?: number;
}

const MOST_YEARS = 142;

function yearsOf(word: Word): number {
  if (/^[+-]?\d+$/.test(word.text) && Math.abs(Number(word.text)) <= MOST_YEARS) return Number(word.text);
  return badStatement(word, `an offset of years must be from -${MOST_YEARS} to +${MOST_YEARS}`);
}

export const CLOCK_STATEMENTS: ReadonlyMap<string, (value: Word, more?: Word) => ClockSetting> = new Map([
  [
    "SYSEPOCH",
    (value: Word, more?: Word): ClockSetting => {
      if (!/^(1[89]|20)\d\d$/.test(value.text)) badStatement(value, "SYSEPOCH must be a year, such as 1900");
      return { epoch: Number(value.text), ...(more && { years: yearsOf(more) }) };
    },
  ],
  ["YROFFSET", (value: Word): ClockSetting => ({ years: yearsOf(value) })],
  [
    "TZOFFSET",
    (value: Word): ClockSetting => {
      const [, sign, hours, minutes] =
        /^([+-]?)([01]\d|2[0-3])([0-5]\d)$/.exec(value.text) ??
        badStatement(value, "TZOFFSET must be hours and minutes, such as -0500");
      return { minutes: (sign === "-" ? -1 : 1) * (60 * Number(hours) + Number(minutes)) };
    },
  ],
]);

/** How far the clock is ahead of the host's at `now`, in milliseconds. Only 1900 and 1960 are true epochs: 1928 is 1900 -28. */
export function clockLead({ epoch = 1900, years = 0, minutes = 0 }: ClockSetting, now: number): number {
  const origin = epoch < 1960 ? 1900 : 1960;
  const date = new Date(now);
  date.setUTCFullYear(date.getUTCFullYear() + years + origin - epoch);
  return date.getTime() - Math.trunc(now) - (Date.UTC(origin) - Date.UTC(1900)) + 60_000 * minutes;
}
