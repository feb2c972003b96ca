// Times a step back after 100 million instructions, in the built command.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CLI } from "./measure.mjs";

const SOURCE = `MAIN     SUBENTRY
         GETMAIN R,LV=1048576
         L     5,=F'20000000'
LOOP     LA    6,1028(,6)
         N     6,=X'000FFFFC'
         ST    5,0(6,1)
         AP    TOTAL,=P'1'
         BCT   5,LOOP
         SUBEXIT
TOTAL    DC    PL8'0'
         END
`;
const folder = mkdtempSync(join(tmpdir(), "greenbar-bench-"));
writeFileSync(join(folder, "loop.asm"), SOURCE);
const child = spawn(process.execPath, [CLI, "debug", "loop.asm"], { cwd: folder });
child.stdout.setEncoding("utf8");

/** Showing the registers makes the debugger really go there, and ends the answer in a known way. */
async function millisecondsOf(command) {
  const start = performance.now();
  child.stdin.write(`${command}\nregisters\n`);
  for (let answer = ""; !answer.includes("instructions\n"); ) answer += (await once(child.stdout, "data"))[0];
  return performance.now() - start;
}

console.log(`run to the end: ${Math.round(await millisecondsOf("run"))} ms`);
const times = [];
for (let i = 0; i < 50; i++) times.push(await millisecondsOf("back"));
console.log(`a jump to the middle of the run: ${Math.round(await millisecondsOf("goto 50000000"))} ms`);
console.log(`a step back after 100 million instructions: at most ${Math.round(Math.max(...times))} ms, of 50`);
child.stdin.end();
await once(child, "exit");
rmSync(folder, { recursive: true });
