/**
 * An interpreter in WebAssembly, for code that is not hot enough to translate. It is made from the templates that
 * regions are made from, with the parts of each instruction found at run time, and it declines what they decline.
 */
import { isCall } from "../../isa/effects.ts";
import type { Cpu } from "../cpu.ts";
import { EXECUTE_OPCODE } from "../instructions/branching.ts";
import { BLOCK_SHIFT, COUNTS, countsOffset, Offset } from "../memory.ts";
import { type Operation, operationsAt } from "../operations.ts";
import { fetchable } from "./access.ts";
import { type Assumptions, assumptionsOf } from "./assumptions.ts";
import { known } from "./condition.ts";
import { Emitter } from "./emitter.ts";
import type { Definition } from "./encoder.ts";
import { Field } from "./field.ts";
import { Frame } from "./frame.ts";
import { Knowledge } from "./knowledge.ts";
import { isLinked } from "./links.ts";
import { hasByteMask, isHeavy, type LoopKind } from "./loop-kind.ts";
import { emitOperation, hasTemplate, nearAddress, type Parts } from "./operation.ts";
import { Exit, instantiateOne, type RegionFunction } from "./region-function.ts";
import { LUKEWARM } from "./thresholds.ts";
import {
  addTo,
  block,
  type Code,
  choose,
  i32,
  jump,
  jumpBy,
  jumpIf,
  Label,
  type Local,
  least,
  load,
  loop,
  set,
  store,
  when,
  withCases,
} from "./wasm.ts";

/** So many bytes are read for an instruction of any length. The interpreter takes one that has fewer after it. */
const WINDOW = 8;
const EXECUTE_LENGTH = 4;

/** Picks one of several pieces of code, none of which may run off its end. */
function oneOf(index: Code, cases: readonly Code[]): Code {
  const labels = cases.map(() => new Label());
  return withCases(
    jumpBy(index, labels),
    cases.map((code, i) => ({ label: labels[i], code })),
  );
}

class LoopBuilder {
  private readonly frame = new Frame();
  private readonly declare = (): Local => this.frame.declare("i32");
  private readonly mode = this.declare();
  /** An instruction up to `lastAddress` lies in memory at `origin` less its address. */
  private readonly origin = this.declare();
  private readonly lastAddress = this.declare();
  /** Of the instruction in hand, or of the EX that runs it. */
  private readonly start = this.declare();
  private readonly opcode = this.declare();
  private readonly secondByte = this.declare();
  private readonly tail = this.declare();
  private readonly based = this.declare();
  private readonly indexed = this.declare();

  private readonly labels = { next: new Label(), branched: new Label(), declined: new Label() };
  private readonly assumptions: Assumptions;
  private readonly parts: Parts;

  constructor(
    private readonly cpu: Cpu,
    private readonly kind: LoopKind,
  ) {
    const { secondByte, tail, start } = this;
    const assumptions = assumptionsOf(cpu.storage, this.mode);
    this.assumptions = cpu.storage.hasFetchProtection ? assumptions : { ...assumptions, checksFetchKeys: 0 };
    this.parts = {
      address: start,
      secondByte,
      left: i32.shrUnsigned(secondByte, 4),
      right: i32.and(secondByte, 15),
      tail,
      based: this.based,
      indexed: this.indexed,
    };
  }

  definition(): Definition {
    const { frame, labels, start, lastAddress } = this;
    const { address, fuel } = frame;
    const [exit, frequented, relocate] = [new Label(), new Label(), new Label()];
    const fuelAtStart = this.declare();
    const instruction = [
      jumpIf(i32.gt(address, lastAddress), relocate),
      set(start, address),
      this.read(new Field(i32.sub(this.origin, address))),
      this.dispatch(),
    ];
    const isAlone = this.kind === "alone";
    const afterBranch = isAlone
      ? []
      : [jumpIf(isLinked(this.cpu.storage, address, this.mode), exit), this.count(frequented)];
    const run = loop(relocate, [
      this.locate(exit),
      loop(labels.next, [block(labels.branched, instruction), afterBranch, jump(labels.next)]),
    ]);
    const endings = [
      { label: labels.declined, code: [set(address, i32.or(start, Exit.declined)), jump(exit)] },
      {
        label: frequented,
        code: [store("i32", 4, Offset.lastBranch, start), set(address, i32.or(address, Exit.frequented))],
      },
    ];
    const body = [
      set(this.mode, load("i32", 4, Offset.mode)),
      set(fuelAtStart, fuel),
      set(start, -1),
      block(exit, withCases([this.checkMode(exit), isAlone ? [] : this.count(frequented), run], endings)),
      addTo(Offset.decoded, i32.sub(fuelAtStart, fuel)),
      frame.report(),
    ];
    return { locals: frame.locals, body };
  }

  private checkMode(exit: Label): Code {
    if (this.assumptions.lookaside || this.assumptions.checksFetchKeys !== 0) return [];
    const { address } = this.frame;
    const { checksFetchKeys } = assumptionsOf(this.cpu.storage, this.mode);
    return when(checksFetchKeys, [set(address, i32.or(address, Exit.declined)), jump(exit)]);
  }

  /** Counts an arrival at the address, as the profile would. */
  private count(frequented: Label): Code {
    const e = this.emitter();
    const place = e.word(i32.shl(i32.and(this.frame.address, 2 * (COUNTS - 1)), 1));
    const offset = countsOffset(this.cpu.storage.size);
    const before = e.word(load("i32", 4, place, offset));
    const count = e.word(i32.add(before, 1));
    const hasDoubled = [
      addTo(Offset.newcomers, i32.eq(count, LUKEWARM)),
      jumpIf(i32.le(load("i32", 4, Offset.firstLook), count), frequented),
    ];
    return [e.body, store("i32", 4, place, count, offset), when(i32.isZero(i32.and(count, before)), hasDoubled)];
  }

  private emitter(length = 0): Emitter {
    const { frame } = this;
    const link = i32.or(i32.add(frame.address, length), length << 29);
    const e = new Emitter(frame, this.assumptions, known(frame.conditionCode), link, new Knowledge());
    e.declined = this.labels.declined;
    return e;
  }

  /** The right to fetch holds for a whole block, so it is checked only after a branch and at the end of one. */
  private locate(exit: Label): Code {
    const { address, fuel } = this.frame;
    const e = this.emitter();
    e.emit([jumpIf(i32.isZero(fuel), exit), set(this.start, address)]);
    e.assign(this.origin, i32.add(this.window(e, address).position, address));
    const lastInBlock = e.word(least(i32.sub(i32.or(address, (1 << BLOCK_SHIFT) - 1), WINDOW - 1), this.origin));
    // No instruction is shorter than a halfword, so the fuel need not be checked before this address either.
    const lastFuelled = i32.add(address, i32.shl(i32.sub(fuel, 1), 1));
    e.assign(this.lastAddress, choose(i32.gt(address, lastInBlock), address, least(lastInBlock, lastFuelled)));
    return e.body;
  }

  private window(e: Emitter, address: Code): Field {
    e.declineIf(i32.and(address, 1));
    return fetchable(e, address, WINDOW);
  }

  /** The address is added up before the jump to the handler, which the host is then still waiting to resolve. */
  private read(window: Field, modifier: Code = 0): Code {
    const { tail } = this;
    return [
      set(this.opcode, window.byte(WINDOW - 1)),
      set(this.secondByte, i32.or(window.byte(WINDOW - 2), modifier)),
      set(this.tail, window.load("i32", 4, WINDOW - 6)),
      set(this.based, i32.add(i32.and(i32.shrUnsigned(tail, 16), 0xfff), this.term(i32.shrUnsigned(tail, 28)))),
      set(this.indexed, i32.add(this.based, this.term(this.parts.right))),
    ];
  }

  private term(r: Code): Code {
    return choose(r, this.frame.register("i32", r), 0);
  }

  private dispatch(): Code {
    const { simple } = this.cpu.operations;
    const handlers = simple.map((_, opcode) => {
      const operations = operationsAt(this.cpu.operations, opcode).filter((each) => !this.lacks(each));
      return operations.length > 0 ? { label: new Label(), operations } : undefined;
    });
    const execute = { label: new Label(), operation: simple[EXECUTE_OPCODE] as Operation };
    const labels = handlers.map((handler) => handler?.label ?? this.labels.declined);
    const subjects = handlers.map((handler) =>
      handler?.operations.every(isIndifferentToPlace) ? handler.label : this.labels.declined,
    );
    labels[EXECUTE_OPCODE] = execute.label;
    return withCases(jumpBy(this.opcode, labels), [
      { label: execute.label, code: [this.execute(execute.operation), jumpBy(this.opcode, subjects)] },
      ...handlers.flatMap((handler) => (handler ? { label: handler.label, code: this.anyOf(handler.operations) } : [])),
    ]);
  }

  /** Reads the subject, and sets the address so that the subject's own length leads to what follows the EX. */
  private execute(operation: Operation): Code {
    const { address } = this.frame;
    const e = this.emitter();
    const window = this.window(e, nearAddress(e, operation, this.parts));
    const { left } = this.parts;
    e.emit(this.read(window, e.word(choose(left, i32.and(e.gpr(left), 0xff), 0))));
    const length = i32.and(i32.add(i32.shrUnsigned(this.opcode, 6), 3), 6);
    e.assign(address, i32.sub(i32.add(address, EXECUTE_LENGTH), length));
    return e.body;
  }

  /** Of the operations whose codes have the same first byte. */
  private anyOf(operations: readonly Operation[]): Code {
    const cases = operations.map((operation) => {
      const { opcode, opcodeMask, lastByte } = operation.instruction;
      const hasSecond = i32.eq(i32.and(this.secondByte, opcodeMask & 0xff), opcode & 0xff);
      const hasLast = lastByte === undefined ? 1 : i32.eq(i32.and(this.tail, 0xff), lastByte);
      return when(i32.and(hasSecond, hasLast), this.handler(operation));
    });
    return [cases, jump(this.labels.declined)];
  }

  /** A mask of bytes decides what code a template gives, so each has its own. */
  private handler(operation: Operation): Code {
    const { parts } = this;
    if (!hasByteMask(operation)) return this.perform(operation, parts);
    const withMask = (_: unknown, right: number): Code =>
      this.lacks(operation, right) ? jump(this.labels.declined) : this.perform(operation, { ...parts, right });
    return oneOf(parts.right, Array.from({ length: 16 }, withMask));
  }

  private lacks(operation: Operation, mask?: number): boolean {
    return !hasTemplate(operation) || (this.kind === "lean" && isHeavy(operation, mask));
  }

  private perform(operation: Operation, parts: Parts): Code {
    const { address, conditionCode, fuel } = this.frame;
    const { length } = operation.instruction;
    const e = this.emitter(length);
    e.declineIf(i32.and(this.secondByte, operation.forbiddenRegisterBits));
    emitOperation(e, operation, parts);
    const { branch } = e;
    const { branched, next } = this.labels;
    return [
      e.body,
      set(conditionCode, e.condition.value),
      set(fuel, i32.sub(fuel, 1)),
      branch ? when(branch.condition, [set(address, branch.target), set(this.lastAddress, -1), jump(branched)]) : [],
      set(address, i32.add(address, length)),
      jump(branch ? branched : next),
    ];
  }
}

/** Under EX, a link has the length of the EX, and a relative address counts from the subject. */
function isIndifferentToPlace({ instruction, format }: Operation): boolean {
  return !(isCall(instruction) && instruction.length !== EXECUTE_LENGTH) && format !== "RSI" && format !== "RIL";
}

/**
 * It is called as a region is, at any address, and never spends more than its fuel. One that is made while no storage is
 * protected against fetching does not check for that, and declines to run when it would have to.
 */
export function decodingLoop(cpu: Cpu, kind: LoopKind): RegionFunction {
  return instantiateOne(new LoopBuilder(cpu, kind).definition(), { memory: cpu.storage.memory });
}
