/**
 * WebAssembly has no goto, only nested blocks and loops. Code stays in the order of its addresses: a jump forward
 * leaves a block that ends just before its target, and a jump back restarts a loop that begins at its target.
 * A loop that is also entered in the middle starts with a switch, which passes such a jump on.
 */
import { block, type Code, i32, jump, jumpBy, Label, type Local, loop, set, when } from "./wasm.ts";

export type Edge = readonly [from: number, to: number];

/** One basic block, or a loop over a run of them. Blocks go by their index. */
interface Span {
  readonly first: number;
  readonly last: number;
  /** A jump to this arrives at the start of the span from before it. */
  readonly start: Label;
  readonly loop?: { readonly again: Label; readonly parts: readonly Span[]; readonly enteredMidway: boolean };
}

const holds = ({ first, last }: Pick<Span, "first" | "last">, index: number): boolean =>
  first <= index && index <= last;

/** Gives the last block of the loop that starts at each block. Loops that would overlap are stretched until they nest. */
function loopEnds(count: number, edges: readonly Edge[]): (number | undefined)[] {
  const ends: (number | undefined)[] = [];
  for (const [from, to] of edges) if (to <= from) ends[to] = Math.max(ends[to] ?? from, from);
  for (let head = count - 1; head >= 0; head--) {
    for (let inner = head + 1; inner <= (ends[head] ?? head); inner++) {
      ends[head] = Math.max(ends[head] ?? 0, ends[inner] ?? 0);
    }
  }
  return ends;
}

export class Structure {
  private readonly spans: readonly Span[];

  /** An edge from -1 is an entry to the region. */
  constructor(
    count: number,
    private readonly edges: readonly Edge[],
    private readonly nextBlock: Local,
  ) {
    this.spans = this.nest(0, count - 1, loopEnds(count, edges), false);
  }

  private nest(from: number, to: number, ends: readonly (number | undefined)[], insideLoop: boolean): Span[] {
    const spans: Span[] = [];
    for (let first = from; first <= to; first = spans[spans.length - 1].last + 1) {
      const last = insideLoop && first === from ? undefined : ends[first];
      if (last === undefined) {
        spans.push({ first, last: first, start: new Label() });
        continue;
      }
      const enteredMidway = this.edges.some(([a, b]) => !holds({ first, last }, a) && first < b && b <= last);
      const parts = this.nest(first, last, ends, true);
      spans.push({ first, last, start: new Label(), loop: { again: new Label(), parts, enteredMidway } });
    }
    return spans;
  }

  jump(from: number, to: number): Code {
    let label: Label | undefined;
    for (let spans = this.spans; !label; ) {
      const span = spans.find((candidate) => holds(candidate, to)) as Span;
      if (!span.loop || !holds(span, from)) label = span.start;
      else if (to === span.first) label = span.loop.again;
      else spans = span.loop.parts;
    }
    return [set(this.nextBlock, to), jump(label)];
  }

  /** The whole region. It starts at the block that `nextBlock` names. No block's code may run off its end. */
  code(blocks: readonly Code[]): Code {
    return this.sequence(this.spans, blocks, true);
  }

  private sequence(spans: readonly Span[], blocks: readonly Code[], switches: boolean): Code {
    const { first } = spans[0];
    const labels = spans.flatMap((span) => Array<Label>(span.last - span.first + 1).fill(span.start));
    let code: Code = switches
      ? when(i32.ne(this.nextBlock, first), jumpBy(i32.sub(this.nextBlock, first), labels))
      : [];
    for (const span of spans) {
      const body = span.loop
        ? loop(span.loop.again, this.sequence(span.loop.parts, blocks, span.loop.enteredMidway))
        : blocks[span.first];
      code = [block(span.start, code), body];
    }
    return code;
  }
}
