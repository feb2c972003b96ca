export const DATE_FORM = "a date such as 2026-03-31, or a date and a time such as 2026-03-31T09:30";

/** Milliseconds since 1970. The clock of a test keeps UTC, so the program sees just what is written. */
export function dateOf(text: string): number | undefined {
  const [, day, time = "00:00", seconds = ":00"] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d)(:\d\d)?Z?)?$/i.exec(text) ?? [];
  const written = `${day}T${time}${seconds}.000Z`;
  const date = new Date(written);
  // JavaScript takes February 30 for a day in March.
  return date.toJSON() === written && date.getUTCFullYear() >= 1900 ? date.getTime() : undefined;
}
