import { ADDRESS_MASK, Offset } from "../memory.ts";
import { type Condition, known } from "./condition.ts";
import type { Node, Plan } from "./discovery.ts";
import { Frame } from "./frame.ts";
import { translateInstruction } from "./instruction.ts";
import { type Edge, Structure } from "./structure.ts";
import { block, type Code, encodeModule, i32, jump, jumpIf, Label, loop, set, store, when } from "./wasm.ts";

/** A region returns the next instruction's address, with one of these above it if there is more to say. */
export const Exit = {
  /** The interpreter must run that instruction. */
  declined: 1 << 24,
  /** A base register is not what the region assumed, so nothing ran. */
  wrongBase: 2 << 24,
} as const;

/** Leaves the condition code and the fuel in memory. It stops once the fuel is below zero. */
export type RegionFunction = (address: number, conditionCode: number, fuel: number) => number;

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
  private readonly frame = new Frame();
  private readonly exit = new Label();
  private readonly dispatch = new Label();
  private readonly blockAt: ReadonlyMap<number, number>;
  private readonly structure: Structure;

  constructor(
    private readonly plan: Plan,
    private readonly blocks: readonly Node[][],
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
    const baseChecks = [...plan.assumptions.bases].map(([r, value]) =>
      when(i32.ne(i32.and(frame.gpr(r), ADDRESS_MASK), value), this.leave(i32.or(frame.address, Exit.wrongBase))),
    );
    const findEntry = this.search([...plan.entries].sort((a, b) => a - b));
    return encodeModule(frame.parameters, frame.locals, [
      frame.loadRegisters(),
      block(this.exit, [baseChecks, loop(this.dispatch, [jumpIf(i32.lt(frame.fuel, 0), this.exit), findEntry, body])]),
      frame.storeRegisters(),
      store("i32", 4, Offset.conditionCode, frame.conditionCode),
      store("i32", 4, Offset.fuel, frame.fuel),
      frame.address,
    ]);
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
    const constants = new Map(this.plan.assumptions.bases);
    let condition = known(this.frame.conditionCode);
    for (const [done, node] of nodes.entries()) {
      const e = translateInstruction(node, this.frame, this.plan.assumptions, condition, constants);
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

export function compile(plan: Plan, memory: WebAssembly.Memory): Compiled {
  const blocks = basicBlocks(plan);
  const module = new WebAssembly.Module(new RegionCompiler(plan, blocks).module());
  const run = new WebAssembly.Instance(module, { host: { memory } }).exports.run as RegionFunction;
  return { run, overrun: blocks.reduce((sum, nodes) => sum + nodes.length, 0) };
}
