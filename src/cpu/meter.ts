/** Why translated code was left for the interpreter, or was thrown away. */
export type Departure =
  | { readonly reason: "untranslated" | "unusual" | "lukewarm"; readonly mnemonic: string }
  | { readonly reason: "cold" | "overwritten" | "rebased" | "moved" };

interface Tally {
  readonly departure: Departure;
  times: number;
}

/** Counts what the engines do, over any number of runs. */
export class Meter {
  instructions = 0;
  translatedInstructions = 0;
  /** Those that the decoding loop ran. */
  decodedInstructions = 0;
  regions = 0;
  translatingMilliseconds = 0;
  /** By reason, and then by any mnemonic. A system departs a million times a second, too often to join the two in a key. */
  private readonly tallies = new Map<Departure["reason"], Map<string | undefined, Tally>>();

  /** The most frequent first. */
  get departures(): readonly Readonly<Tally>[] {
    return [...this.tallies.values()]
      .flatMap((byMnemonic) => [...byMnemonic.values()])
      .sort((a, b) => b.times - a.times);
  }

  depart(departure: Departure, times = 1): void {
    const mnemonic = "mnemonic" in departure ? departure.mnemonic : undefined;
    const byMnemonic = this.tallies.get(departure.reason);
    const tally = byMnemonic?.get(mnemonic);
    if (tally) tally.times += times;
    else this.tallies.set(departure.reason, (byMnemonic ?? new Map()).set(mnemonic, { departure, times }));
  }
}
