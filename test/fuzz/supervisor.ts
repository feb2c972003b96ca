/** Programs that issue random supervisor calls, with registers and parameter lists that are nearly right. */
import { OS_SERVICES } from "../../src/os/system.ts";

const NUMBERS = [
  "0",
  "1",
  "4",
  "8",
  "80",
  "255",
  "4096",
  "32767",
  "X'FFFFFF'",
  "X'FFFFFC'",
  "X'83FFFC'",
  "X'7FFFFFFF'",
  "-1",
  "16",
];
const LISTS = 8;

const FILE = (name, operands) => `${name} DCB DDNAME=${name},${operands}`;

/** An abend goes on with the next call, so that one program makes many. */
const OS = {
  calls: Object.keys(OS_SERVICES).filter((number) => number !== "3"),
  things: ["IN", "OUT", "LIB", "RAW", "DECB", "NAME", "BR14", "ECB", "RETURN", "TEXT", "IOB", "CCW"],
  start: [" OPEN (IN,,OUT,(OUTPUT),LIB,,RAW)", " IDENTIFY EP=MEMBER,ENTRY=RETURN"],
  before: (next) => [` MVC RESUME,=A(${next})`, " STAE RECOVER"],
  macros: [
    " GET IN,BUFFER",
    " PUT OUT,BUFFER",
    " READ DECB,SF,LIB,BUFFER,MF=E\n CHECK DECB",
    " FIND LIB,NAME,D",
    " POINT LIB,(0)",
    " NOTE LIB",
    " EXCP IOB",
    " EXCP IOB\n WAIT ECB=ECB",
    " CLOSE (IN,,OUT,,LIB,,RAW)",
    " OPEN (IN,(UPDAT),OUT,(EXTEND),LIB,(OUTPUT),RAW,(OUTPUT))",
    " ATTACH EP=MEMBER,ECB=ECB",
    " LINK EP=MEMBER",
    " STIMER REAL,RETURN,BINTVL==F'1'",
  ],
  data: [
    "RECOVER LA 0,RETRY-RECOVER(,15)\n LA 15,4\n BR 14\nRETRY BALR 12,0\n L 12,BASE-*(,12)\n L 13,=A(SAVED)\n L 15,RESUME\n BR 15",
    FILE("IN", "DSORG=PS,MACRF=GM,EODAD=RETURN"),
    FILE("OUT", "DSORG=PS,MACRF=PM,RECFM=VB,LRECL=84"),
    FILE("LIB", "DSORG=PO,MACRF=(R,W)"),
    FILE("RAW", "MACRF=E"),
    " READ DECB,SF,LIB,BUFFER,MF=L",
    "IOB DC A(0,ECB,0,0,CCW,RAW,0,0,0,0)",
    "CCW CCW 2,BUFFER,X'20',80",
  ],
};

const PC370 = {
  calls: [1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 23, 28, 29, 31, 201, 202, 209, 210, 252, 253, 254],
  things: ["IN", "OUT", "NAME", "RETURN", "TEXT"],
  start: [" OPEN IN", " OPEN OUT"],
  macros: [" GET IN,BUFFER", " PUT OUT,BUFFER", " CLOSE OUT", " OPEN OUT"],
  data: ["IN DCB DDNAME='DATA',MACRF=G,RECFM=F,LRECL=80,EODAD=RETURN", "OUT DCB DDNAME='NEW',MACRF=P,RECFM=F,LRECL=80"],
};

const DOS = {
  calls: [0, 0, 1, 2, 4, 5, 7, 34],
  things: ["IN", "OUT", "WORK", "CCB", "CCW", "NAME", "BOPEN", "BCLOSE", "BPDUMP", "RETURN"],
  start: [" OPEN IN,OUT,WORK"],
  macros: [" GET IN", " PUT OUT", " PUT WORK", " CLOSE WORK", " OPEN WORK", " EXCP CCB\n WAIT CCB", " CNTRL WORK,REW"],
  data: [
    "IN DTFCD DEVADDR=SYSIPT,IOAREA1=BUFFER,EOFADDR=RETURN",
    "OUT DTFPR DEVADDR=SYSLST,IOAREA1=BUFFER,CTLCHR=YES",
    "WORK DTFMT DEVADDR=SYS001,IOAREA1=BUFFER,BLKSIZE=80,TYPEFLE=OUTPUT",
    "CCB CCB SYSLST,CCW",
    "CCW CCW 9,BUFFER,X'20',80",
    "BOPEN DC CL8'$$BOPEN'\nBCLOSE DC CL8'$$BCLOSE'\nBPDUMP DC CL8'$$BPDUMP'",
  ],
};

const JOB = (source) => `//J JOB
//A EXEC ASMFCLG
//ASM.SYSIN DD *
${source}
/*
//GO.IN DD DSN=DATA,DISP=OLD
//GO.OUT DD DSN=NEW,DISP=(MOD,KEEP)
//GO.LIB DD DSN=LIB,DISP=OLD
//GO.RAW DD DSN=DATA,DISP=OLD
`;

export function supervisorCalls(random) {
  const dialect = random.pick(["os", "os", "os", "pc370", "dos"]);
  const { calls, things, start, before = () => [], macros, data } = { os: OS, pc370: PC370, dos: DOS }[dialect];
  const address = () => random.pick([...things, "BUFFER", `LIST${random.below(LISTS)}`, `LIST${random.below(LISTS)}`]);
  const word = () =>
    random.pick([
      () => `A(${address()})`,
      () => `A(${address()})`,
      () => `AL1(${random.pick([128, 128, 143, 1, 4, 16, 64, random.below(256)])}),AL3(${address()})`,
      () => `A(${random.pick(NUMBERS)})`,
      () => `AL2(${random.below(100)},${random.pick([0, 0, 1, 32768, 65535])})`,
    ])();
  const poke = () =>
    ` MVI ${address()}+${random.below(random.pick([16, 96]))},${random.pick([0, 1, 128, 255, random.below(256)])}`;
  const count = 1 + random.below(dialect === "os" ? 24 : 8);
  const steps = Array.from({ length: count }, (_, i) => [
    ...before(`NEXT${i}`),
    ...(random.oneIn(3) ? [poke()] : []),
    ` LM 15,2,REGS${i}`,
    random.oneIn(3) ? random.pick(macros) : ` SVC ${random.oneIn(30) ? random.below(256) : random.pick(calls)}`,
    `NEXT${i} DS 0H`,
  ]);
  const words = (name, length) => [`${name} DS 0F`, ...Array.from({ length }, () => ` DC ${word()}`)];
  const source = [
    "MAIN CSECT\n LR 12,15\n USING MAIN,12\n LR 11,14\n L 13,=A(SAVED)",
    ...start,
    ...steps.flat(),
    " BR 11\nRETURN BR 14",
    ...data,
    "BASE DC A(MAIN)\nRESUME DC A(0)\nECB DC F'0'\nNAME DC CL8'MEMBER'\nBR14 DC CL8'IEFBR14'\nTEXT DC AL2(9,0),C'TEXT$'\n LTORG",
    ...steps.flatMap((_, i) => words(`REGS${i}`, 4)),
    ...Array.from({ length: LISTS }, (_, i) => words(`LIST${i}`, 7)).flat(),
    "BUFFER DC AL2(20,0),CL200' '\nSAVED DC 18F'0'\n END",
  ].join("\n");
  const files = {
    main: dialect === "os" ? JOB(source) : source,
    DATA: "ONE\nTWO\n".repeat(9),
    "LIB/MEMBER": "THREE\n",
  };
  return { files, dialect, input: "DATA" };
}
