// Runs one workload, in one frame, on Hercules or on greenbar. Each gives its result and its milliseconds.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { runOnHercules } from "../scripts/hercules.mjs";
import { CLI } from "./measure.mjs";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const HARNESSES = {
  bare: here("workloads/HARNESS.cpy"),
  translation: here("harnesses/translation.cpy"),
  os: here("harnesses/os.cpy"),
};
const RESULT = 0x200;

export const WORKLOADS = readdirSync(here("workloads"))
  .filter((name) => name.endsWith(".asm"))
  .map((name) => basename(name, ".asm"));

const folder = mkdtempSync(join(tmpdir(), "greenbar-"));
process.on("exit", () => rmSync(folder, { recursive: true }));

const greenbar = (...args) => execFileSync(process.execPath, [CLI, ...args], { cwd: folder, stdio: "pipe" });

function outcomeOf(bytes) {
  const microseconds = (bytes.readBigUInt64BE(16) - bytes.readBigUInt64BE(8)) >> 12n;
  return { result: bytes.readInt32BE(0), milliseconds: Number(microseconds) / 1000 };
}

export const filesOf = (name, frame) => ({
  "work.asm": readFileSync(here(`workloads/${name}.asm`), "utf8"),
  "HARNESS.cpy": readFileSync(HARNESSES[frame], "utf8"),
});

/** The OS's frame prints it. */
export const resultIn = (printed) => Number.parseInt(/^[0-9A-F]{8}$/m.exec(printed)?.[0], 16) | 0;

function assemble(name, frame) {
  for (const [file, text] of Object.entries(filesOf(name, frame))) writeFileSync(join(folder, file), text);
  greenbar("asm", "work.asm", "--image", "image", "-o", "deck");
  return readFileSync(join(folder, "image"));
}

export const onHercules = (name, frame) => outcomeOf(runOnHercules(assemble(name, frame)).subarray(RESULT));

/** The OS's clock goes by instructions, so this is the time of the command, less that of one that stops at once. */
function underOs() {
  const timed = (...args) => {
    const start = performance.now();
    const { stdout } = spawnSync(process.execPath, [CLI, "run", "deck", ...args], { cwd: folder, encoding: "utf8" });
    return { stdout, milliseconds: performance.now() - start };
  };
  const [startUp, whole] = [timed("--limit", "1"), timed()];
  return { result: resultIn(whole.stdout), milliseconds: whole.milliseconds - startUp.milliseconds };
}

export function onGreenbar(name, frame, engine = "auto") {
  assemble(name, frame);
  if (frame === "os") return underOs();
  greenbar("machine", "--storage", "4M", "--load", "image", "--save", "saved", "--engine", engine);
  return outcomeOf(readFileSync(join(folder, "saved")).subarray(RESULT));
}
