/** How regions, and the functions that stand in for them, are called. */

/** A region returns the next instruction's address, with one of these above it if there is more to say. */
export const Exit = {
  /** The interpreter must run that instruction. */
  declined: 1 << 24,
  /** A base register is not what the region assumed, so nothing ran. */
  wrongBase: 2 << 24,
  /** The lookaside buffer does not show its code where it was, so nothing ran. */
  misplaced: 4 << 24,
} as const;

/** Leaves the condition code and the fuel in memory. A region stops once the fuel is below zero. */
export type RegionFunction = (address: number, conditionCode: number, fuel: number) => number;

export function instantiate(bytes: Uint8Array<ArrayBuffer>, host: WebAssembly.ModuleImports): RegionFunction {
  return new WebAssembly.Instance(new WebAssembly.Module(bytes), { host }).exports.run as RegionFunction;
}
