import { ADDRESS_MASK } from "../../memory.ts";
import { testValue } from "../condition.ts";
import type { Emitter } from "../emitter.ts";
import { type Code, i32 } from "../wasm.ts";
import type { Templates } from "./template.ts";

/** Register 0 as R2 means no branch. */
type Target = Code | undefined;

function inRegister(e: Emitter, r2: number): Target {
  return r2 === 0 ? undefined : e.address(r2 << 12);
}

function branchIf(e: Emitter, condition: Code, target: Target): void {
  if (target !== undefined && condition !== 0) e.branch = { condition, target };
}

function onCondition(e: Emitter, target: Target): void {
  const { mask, condition } = e;
  if (typeof mask !== "number") branchIf(e, testValue(condition.value, mask), target);
  else if (mask !== 0) branchIf(e, mask === 15 ? 1 : condition.test(mask), target);
}

function andLink(e: Emitter, r1: number, target: Target): void {
  e.setGpr(r1, i32.or(e.link, i32.shl(e.condition.value, 28)));
  branchIf(e, 1, target);
}

function andSave(e: Emitter, r1: number, target: Target): void {
  e.setGpr(r1, e.link & ADDRESS_MASK);
  branchIf(e, 1, target);
}

function onCount(e: Emitter, r1: number, target: Target): void {
  e.setGpr(r1, i32.sub(e.gpr(r1), 1));
  branchIf(e, e.gpr(r1), target);
}

function onIndex(e: Emitter, r1: number, r3: number, holds: (sum: Code, comparand: Code) => Code, target: Code): void {
  const comparand = e.word(e.gpr(r3 | 1));
  e.setGpr(r1, i32.add(e.gpr(r1), e.gpr(r3)));
  branchIf(e, holds(e.gpr(r1), comparand), target);
}

export const BRANCHING: Templates = {
  RR: {
    BCR: (e, _mask, r2) => onCondition(e, inRegister(e, r2)),
    BALR: (e, r1, r2) => andLink(e, r1, inRegister(e, r2)),
    BASR: (e, r1, r2) => andSave(e, r1, inRegister(e, r2)),
    BCTR: (e, r1, r2) => onCount(e, r1, inRegister(e, r2)),
  },
  RX: {
    BC: (e, _mask, address) => onCondition(e, address),
    BAL: andLink,
    BAS: andSave,
    BCT: onCount,
    BXH: (e, r1, address, r3) => onIndex(e, r1, r3, i32.gt, address),
    BXLE: (e, r1, address, r3) => onIndex(e, r1, r3, i32.le, address),
  },
};
