import type { OpenFile } from "./host.ts";

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** Cuts `bytes` into pieces of `length`. The last may be shorter. */
export function splitBytes(bytes: Uint8Array, length: number): Uint8Array[] {
  return Array.from({ length: Math.ceil(bytes.length / length) }, (_, i) =>
    bytes.subarray(i * length, (i + 1) * length),
  );
}

const SLAB = 1 << 13;

/** Cuts short arrays from longer ones. One with a buffer of its own takes twice the memory. */
export function smallArrays(): (length: number) => Uint8Array {
  let slab = new ArrayBuffer(0);
  let used = 0;
  return (length) => {
    if (used + length > slab.byteLength) [slab, used] = [new ArrayBuffer(Math.max(SLAB, length)), 0];
    used += length;
    return new Uint8Array(slab, used - length, length);
  };
}

export function openBytes(bytes: Uint8Array): OpenFile {
  return {
    size: bytes.length,
    read: (position, length) => bytes.subarray(position, position + length),
    close: () => undefined,
  };
}
