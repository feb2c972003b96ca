/** Mulberry32. A case is made from its seed alone, so a number is enough to repeat it. */
export class Random {
  constructor(private state: number) {}

  below(bound) {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * bound);
  }

  oneIn(odds) {
    return this.below(odds) === 0;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  /** From one to `most` of what `make` gives. */
  some(most, make) {
    return Array.from({ length: 1 + this.below(most) }, (_, i) => make(i));
  }
}

/** `<name>` in an alternative stands for another rule. The first alternative of each must lead to an end. */
export function derive(grammar, text, random, depth = 0) {
  return text.replace(/<([a-z]\w*)>/g, (_, name) =>
    derive(grammar, depth > 9 ? grammar[name][0] : random.pick(grammar[name]), random, depth + 1),
  );
}
