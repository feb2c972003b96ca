import { ADDRESS_MASK } from "../memory.ts";
import type { Assumptions } from "./assumptions.ts";
import type { Condition } from "./condition.ts";
import type { Frame } from "./frame.ts";
import type { Float, Knowledge } from "./knowledge.ts";
import { block, type Code, choose, i32, jump, jumpIf, Label, type Local, loop, set, when } from "./wasm.ts";

export interface Branch {
  readonly condition: Code;
  readonly target: Code;
}

/**
 * Collects the code of one instruction.
 *
 * Translated code does only the usual case. For anything else, interruptions included, it *declines*: it leaves
 * the region, and the interpreter runs the instruction. So a template must make all its checks before it changes
 * a register, storage or the condition code.
 */
export class Emitter {
  mayDecline = false;
  alwaysDeclines = false;
  branch: Branch | undefined;

  private code: Code[] = [];
  /** What each address is the sum of, constants first. */
  private readonly terms = new Map<Code, readonly Code[]>();

  constructor(
    private readonly frame: Frame,
    readonly assumptions: Assumptions,
    public condition: Condition,
    /** The length code and the next address, as the right half of the PSW has them. */
    readonly link: Code,
    readonly knowledge: Knowledge,
    readonly declined = new Label(),
  ) {
    frame.releaseTemporaries();
  }

  get body(): Code {
    return this.code;
  }

  emit(code: Code): void {
    this.code.push(code);
  }

  declineIf(condition: Code): void {
    if (condition === 0) return;
    this.mayDecline = true;
    this.alwaysDeclines ||= typeof condition === "number";
    this.emit(jumpIf(condition, this.declined));
  }

  decline(): void {
    this.declineIf(1);
  }

  /** For an exception that the program mask can turn off. */
  declineIfEnabled(maskBit: number, condition: Code): void {
    this.when(i32.and(this.assumptions.programMask, maskBit), () => this.declineIf(condition));
  }

  gpr(r: Code): Code {
    return this.frame.register("i32", r);
  }

  setGpr(r: Code, value: Code): void {
    this.knowledge.addresses.delete(r);
    this.emit(this.frame.setRegister("i32", r, value));
  }

  expectBase(r: number, address: number): void {
    if (this.knowledge.addresses.has(r)) return;
    this.declineIf(i32.ne(i32.and(this.gpr(r), ADDRESS_MASK), address));
    this.knowledge.addresses.set(r, address);
  }

  fpr(r: Code): Code {
    return this.frame.register("i64", r);
  }

  knownFloat(r: Code): Float | undefined {
    return this.knowledge.floats.get(r);
  }

  setFpr(r: Code, bits: Code, parts?: Float): void {
    this.emit(this.frame.setRegister("i64", r, bits));
    this.knowledge.floats.delete(r);
    if (!parts || typeof r !== "number") return;
    const [sign, scale, fraction] = this.frame.partsOf(r);
    this.emit([set(sign, parts.sign), set(scale, parts.scale), set(fraction, parts.fraction)]);
    this.knowledge.floats.set(r, { bits: this.fpr(r), sign, scale, fraction, isNormal: parts.isNormal });
  }

  /** Works out an i32 now, for use more than once or after its parts have changed. A constant stays one. */
  word(value: Code): Code {
    return typeof value === "number" ? value : this.variable(value);
  }

  variable(value: Code): Local {
    return this.assign(this.frame.temporary("i32"), value);
  }

  /** The same for an i64. */
  wide(value: Code): Local {
    return this.assign(this.frame.temporary("i64"), value);
  }

  assign(local: Local, value: Code): Local {
    this.emit(set(local, value));
    return local;
  }

  /** Sets the condition code to what `decide` makes of two operands, which are kept until something asks. */
  setCondition(decide: (a: Code, b: Code) => Condition, a: Code, b: Code = 0): void {
    const [first, second] = this.frame.held.i32;
    this.condition = decide(this.assign(first, a), typeof b === "number" ? b : this.assign(second, b));
  }

  setWideCondition(decide: (a: Code, b: Code) => Condition, a: Code, b: Code = 0n): void {
    const [first, second] = this.frame.held.i64;
    this.condition = decide(this.assign(first, a), typeof b === "bigint" ? b : this.assign(second, b));
  }

  /** Register 0 as a base or an index stands for zero. */
  private term(r: Code): Code {
    return r === 0 ? 0 : choose(r, this.knowledge.addresses.get(r) ?? this.gpr(r), 0);
  }

  address(base: Code, displacement: Code = 0, index: Code = 0): Code {
    const terms = [displacement, this.term(base), this.term(index)].map((term) => this.word(term));
    terms.sort((a, b) => Number(typeof b === "number") - Number(typeof a === "number"));
    const address = this.word(i32.and(terms.reduce(i32.add), ADDRESS_MASK));
    if (typeof address !== "number") this.terms.set(address, terms);
    return address;
  }

  /** A value less an address, which is right only in its low 24 bits. It need not wait for the address to be worked out. */
  less(value: Code, address: Code): Code {
    return (this.terms.get(address) ?? [address]).reduce(i32.sub, value);
  }

  private capture(build: () => void): Code {
    const outer = this.code;
    const inner: Code[] = [];
    this.code = inner;
    build();
    this.code = outer;
    return inner;
  }

  when(condition: Code, then: () => void, otherwise?: () => void): void {
    if (typeof condition === "number") (condition ? then : otherwise)?.();
    else this.emit(when(condition, this.capture(then), otherwise && this.capture(otherwise)));
  }

  /** A jump to `done` skips the rest of the body. */
  block(body: (done: Label) => void): void {
    const done = new Label();
    this.emit(
      block(
        done,
        this.capture(() => body(done)),
      ),
    );
  }

  while(condition: Code, body: () => void): void {
    const again = new Label();
    this.emit(loop(again, when(condition, [this.capture(body), jump(again)])));
  }
}
