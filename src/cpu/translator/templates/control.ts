/** The control instructions that a program runs often, in the cases where they change nothing but the condition code. */
import { BLOCK_SHIFT, CHANGED, Offset, REFERENCED } from "../../memory.ts";
import { known } from "../condition.ts";
import { i32, load, wordAt } from "../wasm.ts";
import type { Templates } from "./template.ts";

export const CONTROL: Templates = {
  RR: {
    SPM(e, r1) {
      const top = e.word(i32.shrUnsigned(e.gpr(r1), 24));
      e.declineIf(i32.ne(i32.and(top, 15), e.assumptions.programMask));
      e.setCondition(known, i32.and(i32.shrUnsigned(top, 4), 3));
    },
  },
  SI: {
    MC(e, _monitorCode, monitorClass) {
      e.declineIf(i32.gt(monitorClass, 15));
      e.declineIf(i32.and(wordAt(Offset.monitorMasks), i32.shrUnsigned(0x8000, monitorClass)));
    },
    /** A system that pages tries every block in turn, and finds few of them referenced. */
    RRB(e, address) {
      const block = e.word(i32.shrUnsigned(address, BLOCK_SHIFT));
      e.declineIf(i32.le(wordAt(Offset.testableBlocks), block));
      const key = e.word(load("i32", 1, block, Offset.keys));
      e.declineIf(i32.and(key, REFERENCED));
      e.setCondition(known, i32.shrUnsigned(i32.and(key, CHANGED), 1));
    },
  },
};
