/** What the decoding loop does for the regions and the profile when a branch has led it somewhere. */
import { COUNTS, countsOffset, Offset } from "../memory.ts";
import type { Emitter } from "./emitter.ts";
import { isLinked } from "./links.ts";
import { LUKEWARM } from "./thresholds.ts";
import { addTo, type Code, i32, jumpIf, type Label, load, store, when, wordAt } from "./wasm.ts";
import { WINDOW } from "./window.ts";

export enum OnArrival {
  goOn = 0,
  count = 1,
  /** An idiom may start there. */
  leave = 2,
}

/** A region can start only where the code map shows code, and that is the quicker to look at. */
export function leaveIfLinked(storageSize: number, position: Code, address: Code, exit: Label): Code {
  const isTranslated = load("i32", 1, position, storageSize + WINDOW - 1);
  return when(isTranslated, jumpIf(isLinked(storageSize, address, wordAt(Offset.mode)), exit));
}

/** Counts as the profile would. Only with an exit does it ever leave instead. */
export function countArrival(e: Emitter, address: Code, frequented: Label, exit?: Label): Code {
  const counts = countsOffset(e.assumptions.storageSize);
  const place = e.word(i32.shl(i32.and(address, 2 * (COUNTS - 1)), 1));
  const before = e.word(load("i32", 4, place, counts));
  const count = e.word(i32.add(before, 1));
  const hasDoubled = [
    addTo(Offset.newcomers, i32.eq(count, LUKEWARM)),
    jumpIf(i32.le(wordAt(Offset.firstLook), count), frequented),
  ];
  e.emit([store("i32", 4, place, count, counts), when(i32.isZero(i32.and(count, before)), hasDoubled)]);
  const duty = wordAt(Offset.onArrival);
  if (!exit) return when(i32.eq(duty, OnArrival.count), e.body);
  return when(duty, [jumpIf(i32.eq(duty, OnArrival.leave), exit), e.body]);
}
