import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/command.ts";

test.each(["run", "asm", "machine"])("V8 accepts the bytecode that the build has kept for %s", (command) => {
  const script = `const read = require("node:fs").readFileSync;
    const cachedData = read("v8-" + process.versions.v8 + "-${command}.cache");
    new (require("node:vm").Script)(read("main.js", "latin1"), { cachedData }).cachedDataRejected`;
  const { stdout } = spawnSync(process.execPath, ["-p", script], { cwd: join(ROOT, "dist"), encoding: "utf8" });
  expect(stdout).toMatch(/false/);
});
