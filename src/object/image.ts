import { isControlSection, type ObjectModule, readNumber, writeNumber } from "./module.ts";

export interface CoreImage {
  /** From address 0 to the end of the last control section. */
  readonly bytes: Uint8Array;
  /** External names that the module refers to and does not define. Their constants stay as assembled. */
  readonly unresolved: readonly string[];
}

/** Puts the text where it was assembled, and resolves the module's references to its own names. */
export function coreImage({ symbols, entryNames, text, relocations }: ObjectModule, fill = 0): CoreImage {
  const sections = symbols.filter(isControlSection);
  const bytes = new Uint8Array(sections.reduce((end, { address, length }) => Math.max(end, address + length), 0)).fill(
    fill,
  );
  for (const piece of text) bytes.set(piece.bytes, piece.address);

  const addresses = new Map([...sections, ...entryNames].map(({ name, address }) => [name, address]));
  const unresolved = new Set<string>();
  for (const { target, address, length, subtracts } of relocations) {
    const symbol = symbols[target - 1];
    if (symbol?.type !== "ER" && symbol?.type !== "WX") continue;
    const found = addresses.get(symbol.name);
    if (found !== undefined)
      writeNumber(bytes, address, length, readNumber(bytes, address, length) + (subtracts ? -found : found));
    else if (symbol.type === "ER") unresolved.add(symbol.name);
  }
  return { bytes, unresolved: [...unresolved] };
}
