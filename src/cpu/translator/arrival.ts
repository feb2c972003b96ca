/** What the decoding loop does for the profile and the regions when a branch has led it somewhere. */
import { COUNTS, countsOffset, Offset } from "../memory.ts";
import type { Emitter } from "./emitter.ts";
import { isLinked } from "./links.ts";
import { LUKEWARM } from "./thresholds.ts";
import { addTo, type Code, i32, jumpIf, type Label, load, NOTHING, store, when, wordAt } from "./wasm.ts";

/** Leaves for a region that starts at the address, or else counts the arrival as the profile would. */
export function arrival(e: Emitter, address: Code, frequented: Label, linked: Label | undefined): Code {
  const { storageSize } = e.assumptions;
  e.emit(linked ? jumpIf(isLinked(storageSize, address, wordAt(Offset.mode)), linked) : NOTHING);
  const place = e.word(i32.shl(i32.and(address, 2 * (COUNTS - 1)), 1));
  const before = e.word(load("i32", 4, place, countsOffset(storageSize)));
  const count = e.word(i32.add(before, 1));
  const hasDoubled = [
    addTo(Offset.newcomers, i32.eq(count, LUKEWARM)),
    jumpIf(i32.le(wordAt(Offset.firstLook), count), frequented),
  ];
  e.emit(store("i32", 4, place, count, countsOffset(storageSize)));
  return [e.body, when(i32.isZero(i32.and(count, before)), hasDoubled)];
}
