/** What a decoding loop has code for. The less that is, the sooner V8 optimises it, and the better. */
import type { Operation } from "../operations.ts";
import { hasTemplate } from "./operation.ts";

/** The first two work beside regions: they stop where one starts, and count for the profile. */
export type LoopKind = "lean" | "full" | "alone";

const USUAL_MASKS = [0b0001, 0b0011, 0b0111, 0b1000, 0b1111];

export const hasByteMask = ({ instruction }: Operation): boolean => instruction.operands[1]?.kind === "mask";

/** The lean loop has no decimal or floating-point arithmetic, no long displacements, and only the usual masks of bytes. */
export function isHeavy(operation: Operation, mask = USUAL_MASKS[0]): boolean {
  const { format, instruction } = operation;
  const [first] = instruction.operands;
  if (format === "RXY" || format === "RSY" || format === "SIY") return true;
  if (hasByteMask(operation)) return !USUAL_MASKS.includes(mask);
  if (first?.kind === "register" && first.use === "float") return /^[ASMDH][DE]R?$/.test(instruction.actsAs);
  return /^(ED|CV)/.test(instruction.actsAs) || (format === "SS2" && !/^(PACK|UNPK|MVO)$/.test(instruction.actsAs));
}

export function isInLoop(kind: LoopKind, operation: Operation, mask?: number): boolean {
  return hasTemplate(operation) && !(kind === "lean" && isHeavy(operation, mask));
}
