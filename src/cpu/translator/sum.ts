import { ADDRESS_MASK } from "../memory.ts";
import type { Extent } from "./reach.ts";
import { type Code, i32 } from "./wasm.ts";

/** An address that is found at run time, with the terms that make it up. Any constants come first. */
export class Sum {
  readonly address: Code;

  constructor(
    private readonly first: Code,
    private readonly second: Code,
    private readonly last: Code,
    /** The register that the last term is, if it is one. */
    private readonly register?: Code,
  ) {
    this.address = i32.and(i32.add(i32.add(first, second), last), ADDRESS_MASK);
  }

  /** A value less the address, which is right only in its low 24 bits. It need not wait for the address to be worked out. */
  takenFrom(value: Code): Code {
    return i32.sub(i32.sub(i32.sub(value, this.first), this.second), this.last);
  }

  /** Of an operand there, if that is constant but for one register. */
  extent(length: Code): Extent | undefined {
    const { register } = this;
    const start = i32.add(this.first, this.second);
    const isSimple = typeof register === "number" && typeof start === "number" && typeof length === "number";
    return isSimple ? { register, start, end: start + length } : undefined;
  }
}
