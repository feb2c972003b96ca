// Random programs such as people write: pointers move through data, and branches, calls and returns go either way.
import fc from "fast-check";
import { imageOf } from "./assembly.ts";
import { CODE_BASE, DATA_BASE, END_BASE, machineFor, setting } from "./random-machines.ts";

const choice = fc.record({
  register: fc.constantFrom(2, 3),
  pointer: fc.constantFrom(5, 5, 6),
  offset: fc.constantFrom(0, 0, 4, 8, 60),
  length: fc.integer({ min: 1, max: 20 }),
  target: fc.nat(99),
  mask: fc.constantFrom(8, 7, 4, 2, 11, 1),
});

/** Leaves a random number in register 9, and a random sign in the condition code. */
const DRAW = " MH 9,=H'20077' ;  AL 9,=F'12345' ;  LTR 9,9";

const STATEMENTS = [
  ({ register, offset, pointer }) => ` A ${register},${offset}(,${pointer})`,
  ({ register, offset, pointer }) => ` X ${register},${offset}(,${pointer})`,
  ({ register, offset, pointer }) => ` IC ${register},${offset}(,${pointer})`,
  ({ register, offset, pointer }) => ` ST ${register},${offset}(,${pointer})`,
  ({ register, offset }) => ` AL ${register},${offset}(,${DATA_BASE})`,
  ({ register, offset }) => ` STH ${register},${offset}(,${DATA_BASE})`,
  ({ offset, pointer, length }) => ` CLI ${offset}(${pointer}),${12 * length}`,
  ({ offset, pointer, length }) => ` MVC ${offset}(${length},${pointer}),16(${DATA_BASE})`,
  ({ offset, pointer, register }) => ` STM 14,${register},${offset}(${pointer}) ;  LM 2,3,${offset}(${pointer})`,
  ({ offset, register }) => ` CVD ${register},${offset}(,6) ;  AP ${offset}(8,6),=P'-75' ;  SRA ${register},3`,
  ({ pointer }) => ` LR 1,9 ;  SRL 1,28 ;  EX 1,=X'D200${pointer}0006020'`,
  ({ pointer }) => ` LA ${pointer},4(,${pointer})`,
  ({ pointer }) => ` LA ${pointer},4(,${pointer})`,
  ({ pointer }) => `${DRAW} ;  LR 1,9 ;  SRL 1,24 ;  LA ${pointer},0(1,${DATA_BASE})`,
  ({ pointer }) => ` LTR 9,9 ;  BM *+6 ;  LR ${pointer},${END_BASE}`,
  ({ mask, ahead }) => ` BC ${mask},${ahead}`,
  ({ ahead }) => `${DRAW} ;  BM ${ahead}`,
  ({ ahead }) => ` B ${ahead}`,
  ({ anywhere }) => `${DRAW} ;  BM ${anywhere}`,
  ({ anywhere }) => `${DRAW} ;  BM *+8 ;  BAL 14,${anywhere}`,
  ({ anywhere }) => `${DRAW} ;  BM *+8 ;  BAL 14,${anywhere}`,
  () => `${DRAW} ;  BMR 14`,
];

function codeOf(steps, origin) {
  // There are few targets, so that branches of several kinds meet at each.
  const labelAt = (i) => `L${Math.min(4 * Math.ceil(i / 4), steps.length)}`;
  const lines = steps.map(([statement, each], i) => {
    const targets = { ahead: labelAt(i + 1 + (each.target % 2)), anywhere: labelAt(each.target % (i + 4)) };
    return `L${i}${STATEMENTS[statement]({ ...each, ...targets })}`;
  });
  const source = `TAME START 0 ;  USING TAME-${origin},${CODE_BASE}
 LR 1,9 ;  N 1,=F'28' ;  LA 5,0(1,${DATA_BASE}) ;  LA 6,8(,5) ;  LA 14,L0
${lines.join("\n")}
L${steps.length} B AGAIN ;  LTORG ; AGAIN DS 0H`;
  return imageOf(source);
}

export const tameProgram = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(STATEMENTS.length - 1), choice), { minLength: 4, maxLength: 24, size: "max" }),
    setting,
  )
  .map(([steps, setting]) => machineFor(codeOf(steps, setting.origin), setting));
