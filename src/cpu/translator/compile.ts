import type { Cpu } from "../cpu.ts";
import { ADDRESS_MASK } from "../memory.ts";
import { type Assumptions, assumptionsOf, modeOf } from "./assumptions.ts";
import { type Condition, known } from "./condition.ts";
import type { Node, Plan } from "./discovery.ts";
import { lookasideEntry } from "./field.ts";
import { RegionFrame } from "./frame.ts";
import { translateInstruction } from "./instruction.ts";
import { Knowledge } from "./knowledge.ts";
import { Exit, instantiate, type RegionFunction } from "./region-function.ts";
import { type Edge, Structure } from "./structure.ts";
import { block, type Code, encodeModule, i32, jump, jumpIf, Label, loop, set, when } from "./wasm.ts";

export interface Compiled {
  readonly run: RegionFunction;
  /** The most instructions that can run between two looks at the fuel. */
  readonly overrun: number;
}

/** Splits the plan at every entry and branch target. A block goes on past a conditional branch. */
function basicBlocks({ nodes, entries }: Plan): Node[][] {
  const starts = new Set([...entries, ...[...nodes.values()].flatMap(({ predictions }) => predictions)]);
  return [...nodes.values()]
    .filter(({ address }) => starts.has(address))
    .sort((a, b) => a.address - b.address)
    .map((first) => {
      const run = [first];
      for (const { fallsThrough, address, length } of run) {
        const next = nodes.get(address + length);
        if (fallsThrough && next && !starts.has(next.address)) run.push(next);
      }
      return run;
    });
}

class RegionCompiler {
  private readonly frame = new RegionFrame();
  private readonly exit = new Label();
  private readonly dispatch = new Label();
  private readonly blockAt: ReadonlyMap<number, number>;
  private readonly structure: Structure;

  constructor(
    private readonly plan: Plan,
    private readonly blocks: readonly Node[][],
    private readonly assumptions: Assumptions,
  ) {
    this.blockAt = new Map(blocks.map(([first], index) => [first.address, index]));
    const edgesTo = (from: number, addresses: readonly number[]): Edge[] =>
      addresses.flatMap((address) => this.blockAt.get(address) ?? []).map((to) => [from, to]);
    const successors = ({ predictions, fallsThrough, address, length }: Node): number[] =>
      fallsThrough ? [...predictions, address + length] : [...predictions];
    const edges = blocks.flatMap((nodes, index) => edgesTo(index, nodes.flatMap(successors)));
    this.structure = new Structure(blocks.length, [...edgesTo(-1, [...plan.entries]), ...edges], this.frame.nextBlock);
  }

  module(): Uint8Array<ArrayBuffer> {
    const { frame, plan } = this;
    const body = this.structure.code(this.blocks.map((nodes, index) => this.block(nodes, index)));
    const baseChecks = [...plan.bases].map(([r, value]) =>
      this.expect(i32.and(frame.register("i32", r), ADDRESS_MASK), value, Exit.wrongBase),
    );
    const placeChecks = plan.blocks.map(([address, entry]) =>
      this.expect(lookasideEntry(this.assumptions.lookaside?.fetch ?? 0, address), entry, Exit.misplaced),
    );
    const findEntry = this.search([...plan.entries].sort((a, b) => a - b));
    return encodeModule(frame.parameters, frame.locals, [
      frame.loadRegisters(),
      block(this.exit, [
        placeChecks,
        baseChecks,
        loop(this.dispatch, [jumpIf(i32.lt(frame.fuel, 0), this.exit), findEntry, body]),
      ]),
      frame.storeRegisters(),
      frame.report(),
    ]);
  }

  private expect(actual: Code, value: number, otherwise: number): Code {
    return when(i32.ne(actual, value), this.leave(i32.or(this.frame.address, otherwise)));
  }

  /** Sets `nextBlock` to the entry at the frame's address, or leaves the region if it has none there. */
  private search(entries: readonly number[]): Code {
    const { address, nextBlock } = this.frame;
    const middle = entries.length >> 1;
    if (middle === 0) {
      return [jumpIf(i32.ne(address, entries[0]), this.exit), set(nextBlock, this.blockAt.get(entries[0]) ?? 0)];
    }
    return when(
      i32.lt(address, entries[middle]),
      this.search(entries.slice(0, middle)),
      this.search(entries.slice(middle)),
    );
  }

  private leave(address: Code): Code {
    return [set(this.frame.address, address), jump(this.exit)];
  }

  /** Within a block the count of instructions and the condition code are not kept up; this makes them exact. */
  private settle(done: number, condition: Condition): Code {
    const { fuel, conditionCode } = this.frame;
    return [set(fuel, i32.sub(fuel, done)), set(conditionCode, condition.value)];
  }

  private goTo(from: number, address: number): Code {
    const to = this.blockAt.get(address);
    if (to === undefined) return this.leave(address);
    const fuelCheck = to <= from ? when(i32.lt(this.frame.fuel, 0), this.leave(address)) : [];
    return [fuelCheck, this.structure.jump(from, to)];
  }

  private branch(from: number, { predictions }: Node, target: Code): Code {
    const predicted = predictions.map((address) => when(i32.eq(target, address), this.goTo(from, address)));
    if (typeof target === "number" && predictions.includes(target)) return predicted;
    return [predicted, set(this.frame.address, target), jump(this.dispatch)];
  }

  private block(nodes: readonly Node[], index: number): Code {
    const code: Code[] = [];
    const knowledge = new Knowledge(this.plan.bases);
    let condition = known(this.frame.conditionCode);
    for (const [done, node] of nodes.entries()) {
      const e = translateInstruction(node, this.frame, this.assumptions, condition, knowledge);
      const accepted = new Label();
      const decline = [this.settle(done, condition), this.leave(node.address | Exit.declined)];
      code.push(e.mayDecline ? block(accepted, [block(e.declined, [e.body, jump(accepted)]), decline]) : e.body);
      condition = e.condition;
      if (e.branch) {
        code.push(
          when(e.branch.condition, [this.settle(done + 1, condition), this.branch(index, node, e.branch.target)]),
        );
      }
    }
    const last = nodes[nodes.length - 1];
    if (last.fallsThrough) {
      code.push(this.settle(nodes.length, condition), this.goTo(index, last.address + last.length));
    }
    return code;
  }
}

export function compile(plan: Plan, cpu: Cpu, vouchesFor: Assumptions["vouchesFor"]): Compiled {
  const blocks = basicBlocks(plan);
  const compiler = new RegionCompiler(plan, blocks, assumptionsOf(cpu.storage, modeOf(cpu), vouchesFor));
  const run = instantiate(compiler.module(), { memory: cpu.storage.memory });
  return { run, overrun: blocks.reduce((sum, nodes) => sum + nodes.length, 0) };
}
