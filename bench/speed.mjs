// Runs each workload on Hercules and on greenbar, checks that the results agree, and prints the ratio of their speeds.
// Usage: node bench/speed.mjs [ROUNDS]
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { runOnHercules } from "../scripts/hercules.mjs";

const [RESULT, CLOCK_BEFORE, CLOCK_AFTER] = [0x200, 0x208, 0x210];
const rounds = Number(process.argv[2] ?? 3);
const [workloads, cli] = ["workloads", "../dist/cli.js"].map((path) => fileURLToPath(new URL(path, import.meta.url)));
const folder = mkdtempSync(join(tmpdir(), "greenbar-"));
const [image, saved] = [join(folder, "image"), join(folder, "saved")];

const greenbar = (...args) => execFileSync(process.execPath, [cli, ...args], { stdio: "pipe" });
const milliseconds = (storage) =>
  Number((storage.readBigUInt64BE(CLOCK_AFTER) - storage.readBigUInt64BE(CLOCK_BEFORE)) >> 12n) / 1000;
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function measure(name) {
  greenbar("asm", join(workloads, name), "--image", image);
  const times = Array.from({ length: rounds }, () => {
    const theirs = runOnHercules(readFileSync(image));
    greenbar("machine", "--storage", "4M", "--load", image, "--save", saved);
    const ours = readFileSync(saved);
    if (ours.readInt32BE(RESULT) !== theirs.readInt32BE(RESULT)) throw new Error(`${name}: the results differ`);
    return [milliseconds(theirs), milliseconds(ours)];
  });
  const [theirs, ours] = [0, 1].map((side) => median(times.map((pair) => pair[side])));
  const figures = [theirs.toFixed(0).padStart(9), ours.toFixed(0).padStart(10), (theirs / ours).toFixed(1).padStart(7)];
  console.log(basename(name, ".asm").padEnd(10) + figures.join(""));
  return theirs / ours;
}

try {
  console.log("workload   Hercules  greenbar  ratio   (milliseconds)");
  const ratios = readdirSync(workloads)
    .filter((name) => name.endsWith(".asm"))
    .map(measure);
  console.log(
    `geometric mean ${(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length)).toFixed(1)}`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
