import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { WITH_LATER_INSTRUCTIONS } from "../src/cpu/models.ts";
import { currentPsw } from "../src/cpu/psw.ts";
import * as compiler from "../src/cpu/translator/compile.ts";
import { writeField } from "../src/isa/formats.ts";
import { allInstructions } from "../src/isa/table.ts";
import { imageOf } from "./support/assembly.ts";
import { ENGINES, runImage, runProgram } from "./support/machine.ts";

// So that short runs meet all that long ones do: profiles, wrong guesses and regions that are made anew.
vi.mock("../src/cpu/translator/thresholds.ts", async (original) => ({
  ...(await original()),
  WATCHED: { hot: 32, warm: 4 },
  BUSY: { hot: 128, warm: 32 },
  CALM: { hot: 64, warm: 8 },
  CROWDED: { hot: 32, warm: 2 },
  SEASON: 2000,
  CALM_SPACING: 20,
  SUBROUTINE_PATIENCE: 2,
  CROWD: 6,
  MANY_CANDIDATES: 2,
  FIRST_NOTED: 2,
  LUKEWARM: 8,
  LONGEST_WATCH: 500,
}));

const [CODE, DATA, SIZE] = [0x1000, 0x1f00, 0x2800];
const [CODE_BASE, DATA_BASE, END_BASE] = [12, 13, 11];
const RESULTS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 14];
const USABLE = allInstructions().filter(
  ({ set, privileged }) => WITH_LATER_INSTRUCTIONS.sets.includes(set) && !privileged,
);
const named = (...mnemonics) => mnemonics.map((name) => USABLE.find(({ mnemonic }) => mnemonic === name));
const BRANCHES = named("BC", "BC", "BCT", "BAL", "BXH", "BXLE", "EX", "EX");
const SHORT_ONES = named(..."L LH LA LA LTR IC ST STC MVI OI AL ALR S CLI C TM N XR SRL SRA".split(" "));
const PATCHES = named("MVI", "XI", "OI", "NI", "STC", "MVC");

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
function frame(key, mask, protection, isTranslated) {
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
 DS 0D ; GO DC AL1(${psw}),AL3(${CODE}) ;  LTORG
 ORG LOW+X'400' ; SEGMENTS DC X'20',AL3(PAGES),15F'1' ; PAGES DC X'000000080010001800080004'`);
}

const choices = fc.array(fc.nat(9999), { minLength: 8, maxLength: 8 });
const step = fc.record({
  instruction: fc.oneof({ arbitrary: fc.constantFrom(...USABLE), weight: 4 }, fc.constantFrom(...BRANCHES)),
  short: fc.oneof({ arbitrary: fc.constantFrom(...SHORT_ONES), weight: 2 }, fc.constant(BRANCHES[0])),
  patch: fc.option(fc.constantFrom(...PATCHES), { freq: 2 }).map((patch) => patch ?? undefined),
  choices,
});

/**
 * Operands lie in the data, which spans two storage keys; some reach the end of storage, and some the code.
 * A short instruction may also use a result as its base, and branches only a little way forward.
 */
function encode({ instruction, choices: numbers, patching, isShort }, allStarts, index) {
  const start = allStarts[index];
  const starts = isShort ? allStarts.slice(index + 1, index + 6) : allStarts;
  const bytes = new Uint8Array(instruction.length);
  const rest = [...numbers];
  const pick = (count) => rest.pop() % count || 0;
  writeField(bytes, { at: 0, bits: 16 }, instruction.opcode);
  if (instruction.lastByte) bytes[5] = instruction.lastByte;
  for (const [i, operand] of instruction.operands.entries()) {
    if (operand.kind === "register") {
      const register = RESULTS[pick(RESULTS.length)];
      writeField(
        bytes,
        operand.field,
        { general: register, pair: register & 6, float: register & 6, extended: register & 4 }[operand.use],
      );
    } else if (operand.kind === "relative") {
      writeField(bytes, operand.field, (starts[pick(starts.length)] - start) / 2);
    } else if (operand.kind !== "address") {
      writeField(bytes, operand.field, pick(instruction.mnemonic === "SRP" ? 10 : 256));
    } else {
      const inCode = BRANCHES.includes(instruction) || (patching && (i === 0 || instruction.format === "RX"));
      const place = pick(10_000);
      const [base, displacement] = inCode
        ? [CODE_BASE, starts[place % starts.length] + (patching ? [1, 1, 1, 3, 0][place % 5] : 0)]
        : place % 23 === 0
          ? [END_BASE, place % 64]
          : [DATA_BASE, place % 4 === 0 ? 240 + (place % 29) : 8 * (place % 12)];
      writeField(bytes, operand.base, isShort && !inCode && place % 11 === 0 ? RESULTS[place % 3] : base);
      writeField(bytes, operand.displacement, displacement);
      if (operand.index && place % 7 === 0 && !inCode) writeField(bytes, operand.index, 10);
      if (operand.length) writeField(bytes, operand.length, patching ? 0 : [7, 7, 7, pick(16), pick(256)][place % 5]);
    }
  }
  return bytes;
}

const doubleword = fc
  .oneof(
    fc.stringMatching(/^[0-9]{1,15}[cdf]$/),
    fc.stringMatching(/^[4c][0-2][1-9a-f][0-9a-f]{13}$/),
    fc.stringMatching(/^40(20|21|22|4b){7}$/),
    fc.stringMatching(/^[0-9a-f]{16}$/),
  )
  .map((digits) => Buffer.from(digits.padStart(16, "0"), "hex"));

const program = fc
  .record({
    steps: fc.array(step, { minLength: 3, maxLength: 30, size: "max" }),
    patchEvery: fc.constantFrom(3, 7, 100),
    longEvery: fc.constantFrom(1, 1, 8),
    data: fc.array(doubleword, { minLength: 48, maxLength: 48 }),
    key: fc.constantFrom(0, 3),
    mask: fc.constantFrom(0, 0, 15, 8, 5),
    protection: fc.constantFrom(0x30, 0x50, 0x58),
    storage: fc.constantFrom(...Object.keys(MODELS)),
  })
  .map(({ steps, patchEvery, longEvery, data, key, mask, protection, storage }) => {
    const chosen = steps.map((each, i) => {
      if (i % patchEvery === 2 && each.patch) return { ...each, instruction: each.patch, patching: true };
      return (i + 1) % longEvery === 0 ? each : { ...each, instruction: each.short, isShort: true };
    });
    const starts = [0];
    for (const { instruction } of chosen) starts.push(starts.at(-1) + instruction.length);
    const code = chosen.map((each, i) => encode(each, starts, i));
    const image = new Uint8Array(SIZE);
    image.set(frame(key, mask, protection, storage === "translated"));
    image.set(Buffer.concat([...code, Buffer.from("47f0c000", "hex")]), CODE);
    image.set(Buffer.concat(data), DATA);
    return { image, model: MODELS[storage] };
  });

function stateOf({ cpu }) {
  const [left, right] = currentPsw(cpu);
  // The length code exists only while an interruption stores it.
  return {
    count: cpu.count,
    psw: [left, right & 0x3fffffff],
    gpr: [...cpu.gpr],
    fpr: [...cpu.fpr],
    storage: Buffer.from(cpu.storage.read(0, SIZE)).toString("hex"),
  };
}

test.each([
  ["translate", 3000, 6000],
  ["auto", 15_000, 30_000],
])("random looping programs end in the interpreter's state under %s", async (engine, min, max) => {
  await fc.assert(
    fc.asyncProperty(program, fc.integer({ min, max }), async ({ image, model }, instructions) => {
      const [expected, actual] = await Promise.all(
        ["interpret", engine].map((each) => runImage(image, { engine: each, size: SIZE, instructions, model })),
      );
      expect(stateOf(actual)).toEqual(stateOf(expected));
    }),
    { endOnFailure: true },
  );
});

async function regionsCompiled(work) {
  const compilations = vi.spyOn(compiler, "compile");
  try {
    await work();
    return compilations.mock.calls.length;
  } finally {
    compilations.mockRestore();
  }
}

const counting = (rounds, body = "") => ` L 2,=F'${rounds}' ; LOOP LA 3,1(,3) ; ${body} ;  BCT 2,LOOP`;

test("auto translates a hot loop, and never a short run", async () => {
  expect(await regionsCompiled(() => runProgram(counting(100), undefined, { engine: "auto" }))).toBe(0);
  expect(await regionsCompiled(() => runProgram(counting(500_000), undefined, { engine: "auto" }))).toBe(1);
});

test("a loop whose base register it never changes is translated once", async () => {
  const code = ` LA 12,DATA ; ${counting(100_000, " A 4,0(,12)")}`;
  expect(await regionsCompiled(() => runProgram(code, " DC F'1'", { engine: "auto" }))).toBe(1);
});

test.each(ENGINES)("a crowd of routines, called through a table, is exact under %s", async (engine) => {
  const [routines, rounds] = [60, 1000];
  // Each adds 1, and on the even rounds its own number too.
  const routine = (i) => `R${i} LR 10,15 ;  TM ROUND+3,1 ;  BO 14(,10) ;  LA 3,${i}(,3) ;  LA 3,1(,3) ;  BR 14`;
  const numbers = Array.from({ length: routines }, (_, i) => i);
  const code = ` LA 2,${rounds} ; OUTER ST 2,ROUND ;  LA 5,${4 * routines}
INNER L 15,TABLE-4(5) ;  BALR 14,15 ;  S 5,=F'4' ;  BP INNER ;  BCT 2,OUTER`;
  const table = numbers.map((i) => ` DC A(R${i})`).join("\n");
  const data = `ROUND DS F ; TABLE DS 0F\n${table}\n${numbers.map(routine).join("\n")}`;
  const { cpu } = await runProgram(code, data, { engine });
  expect(cpu.gpr[3]).toBe(rounds * routines + (rounds / 2) * ((routines * (routines - 1)) / 2));
});

test.each(ENGINES)("a routine in a crowd may call an earlier part of itself under %s", async (engine) => {
  const [routines, rounds] = [30, 400];
  // Each adds two words, from the first on or from the second by turns. Its pointer has moved when the call comes back to it.
  const routine = (i) => `R${i} LR 5,9 ;  L 4,0(,5) ;  LA 6,2 ;  B X${i} ; X${i} A 3,0(,5) ;  LA 5,4(,5)
 BCT 6,C${i} ;  BR 14 ; C${i} BAL 7,X${i}`;
  const numbers = Array.from({ length: routines }, (_, i) => i);
  const code = ` LA 2,${rounds} ; OUTER LA 8,${4 * routines}
INNER LR 9,2 ;  SLL 9,2 ;  AR 9,8 ;  N 9,=F'4' ;  LA 9,WORDS(9)
 L 15,TABLE-4(8) ;  BALR 14,15 ;  S 8,=F'4' ;  BP INNER ;  BCT 2,OUTER`;
  const table = numbers.map((i) => ` DC A(R${i})`).join("\n");
  const data = `WORDS DC F'1,10,100' ; TABLE DS 0F\n${table}\n${numbers.map(routine).join("\n")}`;
  const { cpu } = await runProgram(code, data, { engine });
  expect(cpu.gpr[3]).toBe(((rounds * routines) / 2) * (1 + 10 + (10 + 100)));
});

test.each(ENGINES)("a condition code outlasts blocks that leave it alone under %s", async (engine) => {
  const body = ` LR 4,2 ;  N 4,=F'1' ;  B ONE ; TWO LA 6,1(,6) ;  B THREE ; ONE LA 5,1(,5) ;  B TWO
THREE BZ EVEN ;  LA 7,1(,7) ; EVEN DS 0H`;
  const { cpu } = await runProgram(counting(50_001, body), undefined, { engine });
  expect([...cpu.gpr.subarray(5, 8)]).toEqual([50_001, 50_001, 25_001]);
});

test.each(ENGINES)("TEST UNDER MASK suits every branch mask under %s", async (engine) => {
  const expected = (byte, mask) => ((byte & mask) === 0 ? 8 : (byte & mask) === mask ? 1 : 4);
  for (const mask of [0x00, 0x02, 0x06]) {
    const tests = Array.from({ length: 16 }, (_, m) => ` TM DATA+3,${mask} ;  BC ${m},*+8 ;  LA 4,${m + 1}(,4)`);
    const { cpu } = await runProgram(counting(4000, ` ST 2,DATA\n${tests.join("\n")}`), " DS F", { engine });
    let sum = 0;
    for (let byte = 0; byte < 8; byte++) for (let m = 0; m < 16; m++) sum += m & expected(byte, mask) ? 0 : m + 1;
    expect(cpu.gpr[4]).toBe(500 * sum);
  }
});

test.each(ENGINES)("EX may run a branch, and a link then has the length of the EX, under %s", async (engine) => {
  const code = counting(60_000, " EX 0,CALL ; BACK SR 14,5 ;  AR 4,14");
  const data = "CALL BAL 14,AWAY ; AWAY LA 5,BACK ;  SRL 14,24 ;  N 14,=F'192' ;  AR 14,5 ;  B BACK ;  LTORG";
  const { cpu } = await runProgram(code, data, { engine });
  expect(cpu.gpr[4]).toBe(60_000 * 0x80);
});

test.each(ENGINES)(
  "a branch that is patched on every round is exact under %s, and is not translated each time",
  async (engine) => {
    const code = counting(100_001, " XI SWITCH+1,X'F0' ; SWITCH NOP SKIP ;  LA 4,1(,4) ; SKIP DS 0H");
    const regions = await regionsCompiled(async () => {
      const { cpu } = await runProgram(code, undefined, { engine });
      expect([cpu.gpr[3], cpu.gpr[4], cpu.count]).toEqual([100_001, 50_000, 2 + 4 * 100_001 + 50_000]);
    });
    expect(regions).toBeLessThan(12);
  },
);

test.each(ENGINES)("code that is copied over hot code runs as the new code under %s", async (engine) => {
  const code = ` BAL 14,DATA ;  MVC DATA(14),OTHER ;  BAL 14,DATA`;
  const routine = (increment) => ` L 2,ROUNDS ;  LA 3,${increment}(,3) ;  BCT 2,DATA+4 ;  BR 14`;
  const { cpu } = await runProgram(code, `${routine(1)} ; OTHER DS 0H ; ${routine(2)} ; ROUNDS DC F'100000'`, {
    engine,
  });
  expect(cpu.gpr[3]).toBe(300_000);
});

test.each(ENGINES)("a routine may run under another base value under %s", async (engine) => {
  const routine = " L 2,ROUNDS ;  A 3,X'18'(,12) ;  BCT 2,DATA+4 ;  BO 0(,12) ;  BR 14";
  const code = " LA 12,DATA ;  BAL 14,DATA ;  LA 12,DATA+4 ;  BAL 14,DATA";
  const { cpu } = await runProgram(code, `${routine} ;  ORG DATA+X'18' ;  DC F'1,5' ; ROUNDS DC F'100000'`, { engine });
  expect(cpu.gpr[3]).toBe(600_000);
});

test.each(ENGINES)("a pointer that was steady while its loop grew hot may change under %s", async (engine) => {
  const code = ` LA 5,DATA ;  LA 6,3 ; OUTER L 2,=F'30000' ; LOOP L 4,0(,5) ;  AR 3,4 ;  BCT 2,LOOP
 LA 5,4(,5) ;  BCT 6,OUTER`;
  const { cpu } = await runProgram(code, " DC F'1,10,100'", { engine });
  expect(cpu.gpr[3]).toBe(30_000 * 111);
});

test.each(ENGINES)("a fixed store may come to hit code that is translated later, under %s", async (engine) => {
  // The first loop stores a branch mask while its routine is still data; the second runs both.
  const code = ` L 2,=F'40000' ; FIRST BAL 14,FLIP ;  BCT 2,FIRST
 L 2,=F'80000' ; SECOND BAL 14,DATA ;  BCT 2,SECOND ;  L 2,=F'40001' ; THIRD BAL 14,FLIP ;  BAL 14,DATA ;  BCT 2,THIRD
 SVC 0 ; FLIP XI DATA+1,X'F0' ;  BR 14`;
  const { cpu } = await runProgram(code, " NOPR 14 ;  LA 3,1(,3) ;  BR 14", { engine });
  expect(cpu.gpr[3]).toBe(80_000 + 20_000);
});

test.each(ENGINES)("EX may give PACK and AP their lengths under %s", async (engine) => {
  const code = ` L 2,=F'60000' ; LOOP LR 4,2 ;  N 4,=F'3' ;  EX 4,PACKING ;  AP SUM,WORK ;  BCT 2,LOOP ;  SVC 0
PACKING PACK WORK,DIGITS(0)`;
  const { hex } = await runProgram(code, "SUM DC PL8'0' ; WORK DS PL3 ; DIGITS DC C'1234'", { engine });
  expect(hex(0x800, 8)).toBe(`${15_000 * (1 + 12 + 123 + 1234)}C`.padStart(16, "0"));
});
