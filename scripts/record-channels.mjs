// Runs the channel programs of test/fixtures/channels on Hercules, and records what each leaves in storage and in files.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runOnHercules } from "./hercules.mjs";

const FIXTURES = "test/fixtures/channels";
const RESULTS = [0x1000, 0x3100];

/** The doublewords that are not zero, by their addresses. */
function doublewords(storage) {
  const all = Array.from({ length: (RESULTS[1] - RESULTS[0]) / 8 }, (_, i) => RESULTS[0] + 8 * i);
  const pairs = all.map((at) => [`at ${at.toString(16)}`, storage.toString("hex", at, at + 8)]);
  return Object.fromEntries(pairs.filter(([, value]) => /[^0]/.test(value)));
}

function record(source) {
  const folder = mkdtempSync(join(tmpdir(), "channels-"));
  const path = (name) => join(folder, name);
  try {
    execFileSync(process.execPath, ["dist/cli.js", "asm", join(FIXTURES, source), "--image", path("image.bin")]);
    copyFileSync(join(FIXTURES, "cards.txt"), path("cards.txt"));
    writeFileSync(path("tape.aws"), "");
    const statements = readFileSync(join(FIXTURES, "machine.cnf"), "utf8").replaceAll("$(FOLDER)", `${folder}/`);
    const storage = doublewords(runOnHercules(readFileSync(path("image.bin")), 2, [statements]));
    const file = (name, encoding) => (existsSync(path(name)) ? readFileSync(path(name), encoding) : "");
    return {
      storage,
      printed: file("printed.txt", "utf8"),
      punched: file("punched.txt", "utf8"),
      tape: file("tape.aws", "hex"),
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const sources = readdirSync(FIXTURES).filter((name) => name.endsWith(".asm"));
const results = Object.fromEntries(sources.map((source) => [source, record(source)]));
writeFileSync(join(FIXTURES, "hercules.json"), `${JSON.stringify(results, null, 2)}\n`);
