import { ADDRESS_MASK } from "../memory.ts";
import type { Assumptions } from "./assumptions.ts";
import { type Condition, HeldCondition } from "./condition.ts";
import type { Frame } from "./frame.ts";
import { type Float, type Knowledge, UNKNOWN } from "./knowledge.ts";
import {
  block,
  type Code,
  choose,
  i32,
  ifWanted,
  jump,
  jumpIf,
  Label,
  type Local,
  load,
  loop,
  set,
  when,
} from "./wasm.ts";

export interface Branch {
  readonly condition: Code;
  readonly target: Code;
}

/** An address, with the three terms that it is the sum of. */
interface Sum {
  readonly address: Code;
  readonly terms: readonly Code[];
  readonly earlier: Sum | undefined;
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
  /** Where it goes if an operand is not where it was expected. */
  misguessed: Label | undefined = undefined;
  branch: Branch | undefined = undefined;

  private code: Code[] = [];
  private sums: Sum | undefined = undefined;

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
    const isEnabled = i32.and(this.assumptions.programMask, maskBit);
    if (isEnabled !== 0) this.when(isEnabled, () => this.declineIf(condition));
  }

  gpr(r: Code): Code {
    return this.frame.register("i32", r);
  }

  setGpr(r: Code, value: Code): void {
    if (typeof r === "number") this.knowledge.setAddress(r, UNKNOWN);
    this.emit(this.frame.setRegister("i32", r, value));
  }

  expectBase(r: number, address: number): void {
    if (this.knowledge.addressIn(r) !== UNKNOWN) return;
    this.misguessed ??= new Label();
    this.emit(jumpIf(i32.ne(i32.and(this.gpr(r), ADDRESS_MASK), address), this.misguessed));
    this.knowledge.setAddress(r, address);
  }

  /** Of the lookaside buffer. One that is merely empty was no wrong guess, and the interpreter fills it. */
  expectEntry(place: number, entry: number): void {
    if (this.knowledge.hasChecked(place)) return;
    const found = load("i32", 4, place);
    this.mayDecline = true;
    this.misguessed ??= new Label();
    this.emit(when(i32.ne(found, entry), [jumpIf(found, this.misguessed), jump(this.declined)]));
    this.knowledge.noteChecked(place);
  }

  fpr(r: Code): Code {
    return this.frame.register("i64", r);
  }

  knownFloat(r: Code): Float | undefined {
    return typeof r === "number" ? this.knowledge.floats[r] : undefined;
  }

  setFpr(r: Code, bits: Code, parts?: Float): void {
    this.emit(this.frame.setRegister("i64", r, bits));
    if (typeof r !== "number") return;
    this.knowledge.floats[r] = undefined;
    if (!parts) return;
    const [sign, scale, fraction] = this.frame.partsOf(r);
    this.emit([set(sign, parts.sign), set(scale, parts.scale), set(fraction, parts.fraction)]);
    this.knowledge.floats[r] = { bits: this.fpr(r), sign, scale, fraction, isNormal: parts.isNormal };
  }

  /** Works out an i32 now, for use more than once or after its parts have changed. A constant stays one. */
  word(value: Code): Code {
    return typeof value === "number" ? value : this.variable(value);
  }

  variable(value: Code): Local {
    return this.assign(this.frame.words.take(), value);
  }

  /** The same for an i64. */
  wide(value: Code): Local {
    return this.assign(this.frame.wides.take(), value);
  }

  assign(local: Local, value: Code): Local {
    this.emit(set(local, value));
    return local;
  }

  /** Sets the condition code to what `decide` makes of two operands, which are kept if something will ask. */
  setCondition(decide: (a: Code, b: Code) => Condition, a: Code, b: Code = 0): void {
    this.hold(this.frame.heldWords, decide, a, b);
  }

  setWideCondition(decide: (a: Code, b: Code) => Condition, a: Code, b: Code = 0n): void {
    this.hold(this.frame.heldWides, decide, a, b);
  }

  private hold(held: readonly Local[], decide: (a: Code, b: Code) => Condition, a: Code, b: Code): void {
    const isConstant = typeof b === "number" || typeof b === "bigint";
    const condition = new HeldCondition(decide, held[0], isConstant ? b : held[1]);
    this.emit(ifWanted(condition, isConstant ? set(held[0], a) : [set(held[0], a), set(held[1], b)]));
    this.condition = condition;
  }

  /** Register 0 as a base or an index stands for zero. */
  private term(r: Code): Code {
    if (r === 0) return 0;
    const address = typeof r === "number" ? this.knowledge.addressIn(r) : UNKNOWN;
    return address === UNKNOWN ? this.variable(choose(r, this.gpr(r), 0)) : address;
  }

  /** It stays the same when the registers change. */
  address(base: Code, displacement: Code = 0, index: Code = 0): Code {
    const d = this.word(displacement);
    const b = this.term(base);
    const x = this.term(index);
    if (typeof d === "number" && typeof b === "number" && typeof x === "number") return (d + b + x) & ADDRESS_MASK;
    // With the constants first, they are added up at once.
    const terms = typeof b === "number" ? [d, b, x] : [d, x, b];
    const address = i32.and(i32.add(i32.add(terms[0], terms[1]), terms[2]), ADDRESS_MASK);
    this.sums = { address, terms, earlier: this.sums };
    return address;
  }

  /** A value less an address, which is right only in its low 24 bits. It need not wait for the address to be worked out. */
  less(value: Code, address: Code): Code {
    let sum = this.sums;
    while (sum && sum.address !== address) sum = sum.earlier;
    return sum ? i32.sub(i32.sub(i32.sub(value, sum.terms[0]), sum.terms[1]), sum.terms[2]) : i32.sub(value, address);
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
