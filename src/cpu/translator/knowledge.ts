import type { Code } from "./wasm.ts";

/** A floating-point number, whole and in its parts. Each is an i64. */
export interface Float {
  readonly bits: Code;
  /** All ones for minus. */
  readonly sign: Code;
  /** Four times the characteristic, and so a count of bits. */
  readonly scale: Code;
  /** With a guard digit of zero. */
  readonly fraction: Code;
  /** It is known to be normalized or zero. */
  readonly isNormal: boolean;
}

/** What one instruction of a block passes on to the next. */
export class Knowledge {
  /** The registers whose addresses are constants. */
  readonly addresses: Map<Code, number>;
  /** The floating-point registers whose parts are at hand. The compiler then packs only the results that last. */
  readonly floats = new Map<Code, Float>();
  /** The blocks whose keys have been found to allow a store. */
  readonly storableBlocks = new Set<Code>();

  constructor(bases: ReadonlyMap<number, number> = new Map()) {
    this.addresses = new Map(bases);
  }
}
