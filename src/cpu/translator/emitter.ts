import { ADDRESS_MASK } from "../memory.ts";
import type { Condition } from "./condition.ts";
import type { Frame } from "./frame.ts";
import { block, type Code, i32, jump, jumpIf, Label, type Local, loop, set, when } from "./wasm.ts";

/** What a region takes for granted. It is entered only while all of this holds. */
export interface Assumptions {
  readonly storageSize: number;
  readonly storageFloor: number;
  readonly key: number;
  readonly checksFetchKeys: boolean;
  /** For a view of storage, where in memory its lookaside entries for a fetch and for a store lie. */
  readonly lookaside?: { readonly fetch: number; readonly store: number };
  readonly programMask: number;
  /** Base registers that the region never changes, with the address in each. */
  readonly bases: ReadonlyMap<number, number>;
}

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
  readonly declined = new Label();
  mayDecline = false;
  alwaysDeclines = false;
  branch: Branch | undefined;
  /** The mask of BC or BCR, which is not a constant in a branch that the program patches. */
  mask: Code = 0;

  private code: Code[] = [];

  constructor(
    private readonly frame: Frame,
    readonly assumptions: Assumptions,
    public condition: Condition,
    /** The right half of the PSW after this instruction, but for the condition code. */
    readonly link: number,
    /** The registers whose addresses are known, which is kept up for the next instruction. */
    private readonly constants: Map<number, number>,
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

  gpr(r: number): Code {
    return this.frame.gpr(r);
  }

  setGpr(r: number, value: Code): void {
    this.constants.delete(r);
    this.emit(set(this.frame.gpr(r, true), value));
  }

  expectBase(r: number, address: number): void {
    if (this.constants.has(r)) return;
    this.declineIf(i32.ne(i32.and(this.gpr(r), ADDRESS_MASK), address));
    this.constants.set(r, address);
  }

  fpr(r: number): Code {
    return this.frame.fpr(r);
  }

  setFpr(r: number, value: Code): void {
    this.emit(set(this.frame.fpr(r, true), value));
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

  /** `field` is a base register and a displacement, in its low 16 bits. */
  address(field: number, index = 0, added = 0): Code {
    const registers = [(field >> 12) & 15, index].filter((r) => r !== 0);
    const values = registers.map((r) => this.constants.get(r) ?? this.gpr(r));
    return this.word(i32.and(values.reduce(i32.add, (field & 0xfff) + added), ADDRESS_MASK));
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
