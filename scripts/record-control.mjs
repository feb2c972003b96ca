// Records what Hercules logs for each program in test/fixtures/control. Build the command first.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { runOnHercules } from "./hercules.mjs";

const FOLDER = "test/fixtures/control";
const [LOG, LOG_END] = [0x4000, 0x6000];
const scratch = mkdtempSync(join(tmpdir(), "greenbar-"));

for (const name of readdirSync(FOLDER).filter((each) => each.endsWith(".asm"))) {
  const image = join(scratch, "image");
  // Some operands are unaligned on purpose, and draw warnings.
  spawnSync(process.execPath, ["dist/cli.js", "asm", join(FOLDER, name), "--image", image]);
  const log = runOnHercules(readFileSync(image)).subarray(LOG, LOG_END).toString("hex").toUpperCase();
  const lines = log.replace(/(0{16})+$/, "").match(/.{1,64}/g);
  writeFileSync(join(FOLDER, name.replace(".asm", ".log.txt")), `${lines.join("\n")}\n`);
}
rmSync(scratch, { recursive: true });
