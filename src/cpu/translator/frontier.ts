/** The optimising compiler takes more than linear time, so a larger region would stay slow for too long. */
export const LARGEST_REGION = 800;

/** The addresses that a growing region has reached, in the order in which it is to take them. */
export class Frontier {
  private readonly reached = new Set<number>();
  private readonly queue: number[] = [];
  private readonly optional: number[] = [];
  private taken = 0;
  private optionsTaken = 0;

  add(address: number): void {
    const before = this.reached.size;
    if (this.reached.add(address).size > before) this.queue.push(address);
  }

  /** One of the many targets of a branch. These are followed one at a time, since the halves of many are of no use. */
  addIfRoom(address: number): void {
    this.optional.push(address);
  }

  /** For a region that has so many instructions by now. */
  next(size: number): number | undefined {
    const { queue, optional } = this;
    while (this.taken === queue.length && this.optionsTaken < optional.length && size < LARGEST_REGION / 2) {
      this.add(optional[this.optionsTaken++]);
    }
    return size < LARGEST_REGION && this.taken < queue.length ? queue[this.taken++] : undefined;
  }
}
