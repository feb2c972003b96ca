/** The optimising compiler takes more than linear time, so a larger region would stay slow for too long. */
export const LARGEST_REGION = 800;

/** The addresses that a growing region has reached, in the order in which it is to take them. */
export class Frontier {
  private readonly reached: Set<number>;
  private readonly optional: number[] = [];

  constructor(seed: number) {
    this.reached = new Set([seed]);
  }

  add(address: number): void {
    this.reached.add(address);
  }

  /** One of the many targets of a branch. These are followed one at a time, since the halves of many are of no use. */
  addIfRoom(address: number): void {
    this.optional.push(address);
  }

  *addresses(size: () => number): Generator<number> {
    let taken = 0;
    for (const address of this.reached) {
      yield address;
      if (size() >= LARGEST_REGION) return;
      taken++;
      while (taken === this.reached.size && this.optional.length > 0 && size() < LARGEST_REGION / 2) {
        this.reached.add(this.optional.shift() as number);
      }
    }
  }
}
