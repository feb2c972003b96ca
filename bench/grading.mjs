// Grades classes of distinct submissions, with three cases each, and compares the time with that of `node -e 0`.
//   node bench/grading.mjs [assist|jcl|os]    the kind of submission (default: assist)

import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { CASES, KINDS, submission } from "./grading-class.mjs";
import { CLI, median } from "./measure.mjs";

const REPORT_USAGE = fileURLToPath(new URL("report-usage.cjs", import.meta.url));
const [SMALL, LARGE] = [500, 5000];
const [MOST_STARTS, MOST_GROWTH, MOST_MEMORY_GROWTH] = [100, 11, 1.25];

function timed(args, options) {
  const start = performance.now();
  const run = spawnSync(process.execPath, args, { encoding: "utf8", maxBuffer: 2 ** 30, ...options });
  return { ...run, seconds: (performance.now() - start) / 1000 };
}

function grade(folder, size, right) {
  const usage = join(folder, "usage");
  writeFileSync(usage, "");
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(REPORT_USAGE)}`, USAGE_FILE: usage };
  const args = [
    CLI,
    "test",
    "payroll.test.yaml",
    "--submissions",
    `${size}`,
    "--csv",
    "grades.csv",
    "--junit",
    "results.xml",
  ];
  const { seconds, stdout, stderr } = timed(args, { cwd: folder, env });
  const flawless = Number(/([\d,]+) passed every case/.exec(stdout)?.[1].replaceAll(",", ""));
  if (flawless !== right)
    throw new Error(`${right} submissions are right, and greenbar says:\n${stdout.slice(-2000)}${stderr}`);
  const processes = readFileSync(usage, "utf8").trim().split("\n").map(JSON.parse);
  const sum = (key) => processes.reduce((total, each) => total + each[key], 0);
  return { seconds, cpu: (sum("userCPUTime") + sum("systemCPUTime")) / 1e6, megabytes: sum("maxRSS") / 1024 };
}

function measure(folder, kind, size, turns) {
  mkdirSync(join(folder, `${size}`));
  const all = Array.from({ length: size }, (_, number) => submission(number, kind));
  for (const { name, text } of all) writeFileSync(join(folder, `${size}`, name), text);
  const runs = Array.from({ length: turns }, () => grade(folder, size, all.filter(({ isRight }) => isRight).length));
  const [seconds, cpu, megabytes] = ["seconds", "cpu", "megabytes"].map((key) => median(runs.map((run) => run[key])));
  console.log(
    `${String(size).padStart(5)} submissions: ${seconds.toFixed(2)} s, ${cpu.toFixed(2)} s of CPU, ${Math.round(megabytes)} MB`,
  );
  return { seconds, megabytes };
}

const kind = process.argv[2] ?? "assist";
if (!KINDS.includes(kind)) throw new Error(`the kinds are ${KINDS.join(", ")}`);
const folder = mkdtempSync(join(tmpdir(), "greenbar-"));
try {
  writeFileSync(join(folder, "payroll.test.yaml"), CASES);
  const node = median(Array.from({ length: 21 }, () => timed(["-e", "0"]).seconds));
  console.log(`node -e 0: ${(1000 * node).toFixed(1)} ms, on ${availableParallelism()} cores`);
  const [small, large] = [measure(folder, kind, SMALL, 5), measure(folder, kind, LARGE, 3)];
  const figures = [
    [`${SMALL} take`, small.seconds / node, "node -e 0", MOST_STARTS],
    [`${LARGE} take`, large.seconds / small.seconds, `the time of ${SMALL}`, MOST_GROWTH],
    [`${LARGE} need`, large.megabytes / small.megabytes, `the memory of ${SMALL}`, MOST_MEMORY_GROWTH],
  ];
  for (const [what, ratio, base, most] of figures)
    console.log(`${what} ${ratio.toFixed(2)} times ${base} (at most ${most})`);
  process.exitCode = figures.every(([, ratio, , most]) => ratio <= most) ? 0 : 1;
} finally {
  rmSync(folder, { recursive: true });
}
