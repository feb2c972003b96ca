/// <reference path="./bz2.d.ts" />
import bz2 from "bz2";

/** Throws an Error for damaged data. */
export function unbzip2(bytes: Uint8Array): Uint8Array {
  // The library would read on for ever past the end of data that is cut short.
  const bounded = new Proxy(bytes, {
    get: (target, key) => Reflect.get(target, key) ?? endsTooSoon(),
  });
  return bz2.decompress(bounded, true);
}

function endsTooSoon(): never {
  throw new Error("the data ends too soon");
}
