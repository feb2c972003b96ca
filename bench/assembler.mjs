import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { CLI, greenbar, sideBySide } from "./measure.mjs";

const { values, positionals } = parseArgs({
  options: { source: { type: "string" }, z390: { type: "string" } },
  allowPositionals: true,
});
const folder = mkdtempSync(join(tmpdir(), "greenbar-bench-"));

const MACRO = `         MACRO
&NAME    ADDUP &TO,&FROM,&TIMES=1
         LCLA  &I
&NAME    L     2,&TO
.AGAIN   A     2,&FROM
&I       SETA  &I+1
         AIF   (&I LT &TIMES).AGAIN
S&SYSNDX ST    2,&TO
         MEND`;

/** Twelve statements, four of them generated. */
const routine = (n) =>
  `R${n} BALR  12,0
         USING *,12
         ADDUP T${n},=F'${n}',TIMES=2
         MVC   L${n},=CL8'ROUTINE'
         BR    14
T${n} DC    F'0'
L${n} DS    CL8`.concat(n % 2 ? "\n         LTORG" : "");

function timeOf(statements) {
  const path = join(folder, `${statements}.asm`);
  const routines = Array.from({ length: Math.round(statements / 12) }, (_, n) => routine(n));
  writeFileSync(path, [MACRO, "BENCH    CSECT", ...routines, "         END", ""].join("\n"));
  const { seconds, megabytes } = greenbar(["asm", path, "-o", join(folder, "deck")]);
  console.log(`${statements} statements: ${seconds.toFixed(2)} s, ${megabytes} MB`);
  return seconds;
}

const small = timeOf(10_000);
console.log(`ten times the statements take ${(timeOf(100_000) / small).toFixed(1)} times as long`);

if (values.source && values.z390) {
  const libraries = positionals.map((path) => resolve(path));
  copyFileSync(values.source, join(folder, "SOURCE.MLC"));
  const ours = ["asm", "SOURCE.MLC", "-o", "deck", ...libraries.flatMap((path) => ["-I", path])];
  // The options for Java are those of z390's own scripts.
  const z390 = [
    "-Xrs",
    "-Xms150000K",
    "-Xmx150000K",
    "-cp",
    resolve(values.z390),
    "mz390",
    "SOURCE",
    `sysmac(${libraries.join("+")})`,
    `syscpy(${libraries.join("+")})`,
    "notime",
    "err(0)",
  ];
  const [own, theirs] = sideBySide([process.execPath, CLI, ...ours], ["java", ...z390], { cwd: folder });
  console.log(`greenbar ${own.toFixed(2)} s, z390 ${theirs.toFixed(2)} s: ${(theirs / own).toFixed(1)} times as fast`);
}
rmSync(folder, { recursive: true });
