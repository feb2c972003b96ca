/** Why translated code was left for the interpreter, or was thrown away. */
export type Departure =
  | { readonly reason: "untranslated" | "unusual" | "lukewarm"; readonly mnemonic: string }
  | { readonly reason: "cold" | "overwritten" | "rebased" | "moved" };

/** Counts what the engines do, over any number of runs. */
export class Meter {
  instructions = 0;
  translatedInstructions = 0;
  /** Those that the decoding loop ran. */
  decodedInstructions = 0;
  regions = 0;
  translatingMilliseconds = 0;
  private readonly counts = new Map<string, { readonly departure: Departure; times: number }>();

  /** The most frequent first. */
  get departures(): readonly { readonly departure: Departure; readonly times: number }[] {
    return [...this.counts.values()].sort((a, b) => b.times - a.times);
  }

  depart(departure: Departure, times = 1): void {
    const key = "mnemonic" in departure ? `${departure.reason} ${departure.mnemonic}` : departure.reason;
    const count = this.counts.get(key);
    if (count) count.times += times;
    else this.counts.set(key, { departure, times });
  }
}
