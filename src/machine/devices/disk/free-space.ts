/** The parts of a compressed image that hold nothing. */

export interface Extent {
  readonly position: number;
  readonly size: number;
}

/** A gap must hold its link in the file's chain of gaps. */
export const SMALLEST_GAP = 8;

export class FreeSpace {
  /** In the order of their positions. */
  readonly gaps: Extent[] = [];
  /** Where the last extent in use ends. */
  end = 0;
  /** Where two extents lie on one another, if any do. */
  readonly overlap: number | undefined;

  constructor(used: readonly Extent[]) {
    for (const { position, size } of [...used].sort((one, other) => one.position - other.position)) {
      if (position < this.end) this.overlap ??= position;
      if (position >= this.end + SMALLEST_GAP) this.gaps.push({ position: this.end, size: position - this.end });
      this.end = position + size;
    }
  }

  take(size: number): Extent {
    const index = this.gaps.findIndex((gap) => gap.size === size || gap.size >= size + SMALLEST_GAP);
    if (index < 0) {
      this.end += size;
      return { position: this.end - size, size };
    }
    const gap = this.gaps[index];
    if (gap.size === size) this.gaps.splice(index, 1);
    else this.gaps[index] = { position: gap.position + size, size: gap.size - size };
    return { position: gap.position, size };
  }

  release({ position, size }: Extent): void {
    const { gaps } = this;
    let [start, end] = [position, position + size];
    const following = gaps.findIndex((gap) => gap.position > position);
    let index = following < 0 ? gaps.length : following;
    if (gaps[index]?.position === end) end += gaps.splice(index, 1)[0].size;
    if (index > 0 && gaps[index - 1].position + gaps[index - 1].size === start) {
      start = gaps.splice(--index, 1)[0].position;
    }
    if (end === this.end) this.end = start;
    else gaps.splice(index, 0, { position: start, size: end - start });
  }
}
