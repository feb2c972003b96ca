import { Offset } from "../memory.ts";
import { type Code, i32, Local, load, set, store, type ValueType } from "./wasm.ts";

/** The general registers are i32, and the floating-point ones i64. Either kind lies at four times its number. */
const ORIGINS = { i32: Offset.generalRegisters, i64: Offset.floatRegisters } as const;
const WIDTHS = { i32: 4, i64: 8 } as const;

/** The locals of a function that runs instructions. The registers stay in memory, where a number found at run time can name one. */
export class Frame {
  readonly locals: Local[] = [];

  /** The parameters: where to start, the condition code, and how many instructions may yet run. */
  readonly address = this.declare("i32");
  readonly conditionCode = this.declare("i32");
  readonly fuel = this.declare("i32");
  readonly parameters = this.locals.length;

  /** Keep the operands of a condition code that is not worked out yet. */
  readonly held = {
    i32: [this.declare("i32"), this.declare("i32")],
    i64: [this.declare("i64"), this.declare("i64")],
  };

  private readonly parts: Local[][] = [];
  private readonly temporaries = { i32: [] as Local[], i64: [] as Local[] };
  private readonly inUse = { i32: 0, i64: 0 };

  declare(type: ValueType): Local {
    const local = new Local(this.locals.length, type);
    this.locals.push(local);
    return local;
  }

  register(type: ValueType, r: Code): Code {
    return load(type, WIDTHS[type], i32.shl(r, 2), ORIGINS[type]);
  }

  setRegister(type: ValueType, r: Code, value: Code): Code {
    return store(type, WIDTHS[type], i32.shl(r, 2), value, ORIGINS[type]);
  }

  /** Three locals that can keep the parts of a floating-point register. */
  partsOf(r: number): readonly Local[] {
    this.parts[r] ??= [this.declare("i64"), this.declare("i64"), this.declare("i64")];
    return this.parts[r];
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

  /** Ends the function: leaves the condition code and the fuel in memory, and gives the address. */
  report(): Code {
    return [
      store("i32", 4, Offset.conditionCode, this.conditionCode),
      store("i32", 4, Offset.fuel, this.fuel),
      this.address,
    ];
  }
}

/** In a region every register's number is a constant, and the registers live in locals from its entry to its exit. */
export class RegionFrame extends Frame {
  /** The index of the block that a jump is heading for. */
  readonly nextBlock = this.declare("i32");

  private readonly registers = { i32: [] as Local[], i64: [] as Local[] };
  private readonly written = new Set<Local>();

  override register(type: ValueType, r: Code): Local {
    this.registers[type][r as number] ??= this.declare(type);
    return this.registers[type][r as number];
  }

  override setRegister(type: ValueType, r: Code, value: Code): Code {
    const local = this.register(type, r);
    this.written.add(local);
    return set(local, value);
  }

  writesGpr(r: number): boolean {
    return this.written.has(this.registers.i32[r]);
  }

  private eachRegister(code: (local: Local, r: number) => Code): Code {
    return [this.registers.i32, this.registers.i64].map((locals) => locals.flatMap((local, r) => [code(local, r)]));
  }

  loadRegisters(): Code {
    return this.eachRegister((local, r) => set(local, super.register(local.type, r)));
  }

  storeRegisters(): Code {
    return this.eachRegister((local, r) => (this.written.has(local) ? super.setRegister(local.type, r, local) : []));
  }
}
