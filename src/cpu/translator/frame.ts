import { Offset } from "../memory.ts";
import { type Code, Local, load, set, store, type ValueType } from "./wasm.ts";

/** The locals of a region's function. Registers live in them from its entry to its exit. */
export class Frame {
  readonly locals: Local[] = [];

  /** The parameters: where to start, the condition code, and how many instructions may yet run. */
  readonly address = this.declare("i32");
  readonly conditionCode = this.declare("i32");
  readonly fuel = this.declare("i32");
  readonly parameters = this.locals.length;

  /** The index of the block that a jump is heading for. */
  readonly nextBlock = this.declare("i32");
  /** Keep the operands of a condition code that is not worked out yet. */
  readonly held = {
    i32: [this.declare("i32"), this.declare("i32")],
    i64: [this.declare("i64"), this.declare("i64")],
  };

  private readonly registers = new Map<number, Local>();
  private readonly written = new Set<number>();
  private readonly temporaries = { i32: [] as Local[], i64: [] as Local[] };
  private readonly inUse = { i32: 0, i64: 0 };

  private declare(type: ValueType): Local {
    const local = new Local(this.locals.length, type);
    this.locals.push(local);
    return local;
  }

  private register(offset: number, type: ValueType, writing: boolean): Local {
    const local = this.registers.get(offset) ?? this.declare(type);
    this.registers.set(offset, local);
    if (writing) this.written.add(offset);
    return local;
  }

  gpr(r: number, writing = false): Local {
    return this.register(Offset.generalRegisters + 4 * r, "i32", writing);
  }

  fpr(r: number, writing = false): Local {
    return this.register(Offset.floatRegisters + 4 * r, "i64", writing);
  }

  writesGpr(r: number): boolean {
    return this.written.has(Offset.generalRegisters + 4 * r);
  }

  /** A temporary lasts for one instruction. */
  temporary(type: ValueType): Local {
    const index = this.inUse[type]++;
    this.temporaries[type][index] ??= this.declare(type);
    return this.temporaries[type][index];
  }

  releaseTemporaries(): void {
    this.inUse.i32 = 0;
    this.inUse.i64 = 0;
  }

  loadRegisters(): Code {
    return [...this.registers].map(([offset, local]) => set(local, load(local.type, widthOf(local), offset)));
  }

  storeRegisters(): Code {
    const changed = [...this.registers].filter(([offset]) => this.written.has(offset));
    return changed.map(([offset, local]) => store(local.type, widthOf(local), offset, local));
  }
}

const widthOf = ({ type }: Local): 4 | 8 => (type === "i32" ? 4 : 8);
