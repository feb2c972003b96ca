// The storage, keys and data that a random program runs with.
import fc from "fast-check";
import { WITH_LATER_INSTRUCTIONS } from "../../src/cpu/models.ts";
import { imageOf } from "./assembly.ts";

const [CODE, DATA] = [0x1000, 0x1f00];
export const SIZE = 0x2800;
export const [CODE_BASE, DATA_BASE, END_BASE] = [12, 13, 11];

/** On a System/370, SET STORAGE KEY brings in a view of storage. With bit 12 as on a System/360 it stays absolute. */
const MODELS = {
  absolute: { ...WITH_LATER_INSTRUCTIONS, bit12: "ascii" },
  viewed: WITH_LATER_INSTRUCTIONS,
  translated: WITH_LATER_INSTRUCTIONS,
};

/**
 * Every interruption resumes the program, so that the run goes on to its limit of instructions.
 * Under translation the data spans two pages that lie apart, and the page after them is invalid.
 */
function frame(key, mask, protection, isTranslated, origin) {
  const psw = isTranslated ? `4,${key * 16 + 9},${mask},0,0` : `0,${key * 16 + 1},0,0,${mask}`;
  const code = isTranslated ? "X'8F'" : "X'2B'";
  return imageOf(`
LOW START 0 ;  USING LOW,0 ;  DC A(0,BOOT)
 ORG LOW+X'60' ;  DC A(0,SVC,0,CHECK)
 ORG LOW+X'200'
BOOT LM 1,4,KEYS ;  SSK 1,2 ;  SSK 1,3 ;  LA 1,${protection} ;  SSK 1,4 ;  LCTL 0,1,CONTROLS
 LM 0,15,REGS ;  LPSW GO
SVC LPSW X'20'
CHECK LM 11,13,REGS+44 ;  CLI ${code},1 ;  BE AGAIN ;  TM ${code},X'10' ;  BO AGAIN ;  TM X'2F',1 ;  BO AGAIN
 CLC X'2D'(3),=AL3(${DATA}) ;  BNL AGAIN ;  LPSW X'28'
AGAIN LPSW GO
KEYS DC A(X'30',X'1000',X'1800',X'2000')
CONTROLS DC A(X'400000',SEGMENTS)
REGS DC F'0,1,2,-3,40,5,600000,7,-2147483648,9,4'
 DC A(${SIZE - 64},${CODE},${DATA},${CODE},${CODE})
 DS 0D ; GO DC AL1(${psw}),AL3(${CODE + origin}) ;  LTORG
 ORG LOW+X'400' ; SEGMENTS DC X'20',AL3(PAGES),15F'1' ; PAGES DC X'000000080010001800080004'`);
}

const doubleword = fc
  .oneof(
    fc.stringMatching(/^[0-9]{1,15}[cdf]$/),
    fc.stringMatching(/^[4c][0-2][1-9a-f][0-9a-f]{13}$/),
    fc.stringMatching(/^40(20|21|22|4b){7}$/),
    fc.stringMatching(/^[0-9a-f]{16}$/),
  )
  .map((digits) => Buffer.from(digits.padStart(16, "0"), "hex"));

export const setting = fc.record({
  data: fc.array(doubleword, { minLength: 48, maxLength: 48 }),
  key: fc.constantFrom(0, 3),
  mask: fc.constantFrom(0, 0, 15, 8, 5),
  protection: fc.constantFrom(0x30, 0x50, 0x58),
  storage: fc.constantFrom(...Object.keys(MODELS)),
  // How far the code starts from its base. It may run on into the next block.
  origin: fc.constantFrom(0, 0, 0x7e0),
});

export const branchTo = (offset) => Buffer.from([0x47, 0xf0, (CODE_BASE << 4) | (offset >> 8), offset & 0xff]);

/** The code goes round without end. */
export function machineFor(code, { data, key, mask, protection, storage, origin }) {
  const image = new Uint8Array(SIZE);
  image.set(frame(key, mask, protection, storage === "translated", origin));
  image.set(Buffer.concat([code, branchTo(origin)]), CODE + origin);
  image.set(Buffer.concat(data), DATA);
  return { image, model: MODELS[storage] };
}
