/**
 * The interpreter and translated code share one WebAssembly memory. These are the offsets of its parts.
 *
 * Main storage lies there back to front. WebAssembly is little-endian and cannot swap bytes, and so
 * this turns every big-endian operand into a single load or store.
 */
export const Offset = {
  generalRegisters: 0,
  floatRegisters: 64,
  /** What a translated region reports as it returns. */
  conditionCode: 96,
  fuel: 100,
  /** Room for translated code to build a result that it may yet abandon. */
  scratch: 256,
  keys: 1024,
  /** Main storage, then the code map: one byte for each of storage, in the same order. */
  storage: 16384,
} as const;

export const ADDRESS_MASK = 0xffffff;
export const LARGEST_STORAGE = ADDRESS_MASK + 1;
/** Each block of 2,048 bytes has a storage key. */
export const BLOCK_SHIFT = 11;
export const FETCH_PROTECTED = 0x08;

const PAGE = 65536;

export function createMemory(storageSize: number): WebAssembly.Memory {
  const pages = Math.ceil((Offset.storage + 2 * storageSize) / PAGE);
  return new WebAssembly.Memory({ initial: pages, maximum: pages });
}
