// Makes a class of payroll programs. Each has names, registers and remarks of its own, and one in five has a mistake.
import { readFileSync } from "node:fs";

export const KINDS = ["assist", "jcl", "os"];

const JOB = readFileSync(new URL("../examples/payroll.jcl", import.meta.url), "utf8");
const [BEFORE, SOURCE, AFTER] = JOB.split(/(?<=^\/\/SYSIN.*\n)|(?<=^ +END .*\n)/m);
const LABELS = /\b(NEXT|PRICE|FINISH|SHOW|CARD|HOURS|RATE|AMOUNT|HEADING)\b/g;

const MISTAKES = [
  (text) => text.replace("=P'40'", "=P'50'"),
  (text) => text.replace("64-1,5", "64-1,0"),
  (text) => text.replace("C'$'", "C'#'"),
  (text) => text.replace("PL7'0'", "CL7' '"),
  (text) => text.replace("AP    TOTAL", "AP    TOTLA"),
];

/** The same program, with the macros of the OS in place of the X instructions. */
const withMacros = (text) =>
  text
    .replace(/ +USING PAYROLL,15\n/, () =>
      [
        "SAVE  (14,12)",
        "LR    12,15",
        "USING PAYROLL,12",
        "ST    13,AREA+4",
        "LA    13,AREA",
        "OPEN  (IN,,OUT,(OUTPUT))",
      ]
        .map((line) => `         ${line}\n`)
        .join(""),
    )
    .replace(/XPRNT (\w+),.*/g, "PUT   OUT,$1")
    .replace(/XREAD CARD,80\n.*/, "GET   IN,CARD")
    .replace("BR    14", "CLOSE (IN,,OUT)\n         L     13,AREA+4\n         RETURN (14,12),RC=0")
    .replace(
      "LTORG\n",
      `LTORG
AREA     DS    18F
IN       DCB   DDNAME=SYSIN,DSORG=PS,MACRF=GM,EODAD=FINISH
OUT      DCB   DDNAME=SYSPRINT,DSORG=PS,MACRF=PM,RECFM=FA,LRECL=31
`,
    );

export function submission(number, kind) {
  const isRight = number % 5 !== 4;
  const program = kind === "os" ? withMacros(SOURCE) : SOURCE;
  const mistaken = isRight ? program : MISTAKES[Math.floor(number / 5) % MISTAKES.length](program);
  const suffix = number.toString(36).toUpperCase().padStart(3, "0");
  const own = mistaken
    .replace(LABELS, (label) => `${label.slice(0, 2)}#${suffix}`)
    .replace(/\b11\b/g, `${2 + (number % 10)}`);
  const text = `* Submission ${number}\n${own}`;
  const name = `student-${String(number).padStart(4, "0")}.${kind === "jcl" ? "jcl" : "asm"}`;
  return { name, isRight, text: kind === "jcl" ? BEFORE + text + AFTER : text };
}

const dollars = (cents) => `$${(cents / 100).toLocaleString("en-US", { minimumFractionDigits: 2 })}`.padStart(10);

function caseOf(count) {
  const cards = Array.from({ length: count }, (_, i) => ({
    name: `EMPLOYEE ${i + 1}`.padEnd(20),
    hours: 45 - 3 * i,
    rate: 1001 + 37 * i,
  }));
  const pay = ({ hours, rate }) => Math.round(((2 * hours + Math.max(hours - 40, 0)) * rate) / 2);
  const total = cards.reduce((sum, card) => sum + pay(card), 0);
  const input = cards.map(({ name, hours, rate }) => `${name}${hours} ${rate}`);
  const lines = cards.map((card) => card.name + dollars(pay(card)));
  const output = ["EMPLOYEE                   PAY", ...lines, "", "TOTAL".padEnd(20) + dollars(total)];
  const block = (all) => `|\n${all.map((line) => `        ${line}\n`).join("")}`;
  return `  - name: ${count} cards\n    input: ${block(input)}    expect:\n      output: ${block(output)}`;
}

export const CASES = `version: 1\nprogram: payroll.asm\ncases:\n${[2, 5, 12].map(caseOf).join("")}`;
