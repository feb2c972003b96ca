import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support/command.ts";

test.each(["main", "commands", "supervisor", "asm", "translator", "machine"])(
  "V8 accepts the bytecode that the build has kept for the pack %s",
  (pack) => {
    const script = `const read = require("node:fs").readFileSync;
      const cachedData = read("${pack}-" + process.versions.v8 + ".cache").subarray(0, -1);
      new (require("node:vm").Script)(read("${pack}.js", "latin1"), { cachedData }).cachedDataRejected`;
    const { stdout } = spawnSync(process.execPath, ["-p", script], { cwd: join(ROOT, "dist/packs"), encoding: "utf8" });
    expect(stdout).toMatch(/false/);
  },
);
