// Runs the tests' disk channel programs on Hercules. Keeps their results, and each disk before and after, compressed.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildImage, DISK_ADDRESS, HEADS, programsFor, resultsIn } from "../test/support/disk-programs.mjs";
import { runOnHercules } from "./hercules.mjs";

const folder = mkdtempSync(join(tmpdir(), "disks-"));
const tool = (name, ...args) => execFileSync(name, args, { cwd: folder, stdio: "ignore" });
const keep = (name, data) => writeFileSync(new URL(`../test/fixtures/disks/${name}`, import.meta.url), data);
const keepImage = (name) => keep(`${name}.gz`, gzipSync(readFileSync(join(folder, name))));

function keepCompressed(plain, name) {
  tool("dasdcopy", "-q", "-z", plain, name);
  keepImage(name);
}

try {
  for (const type of Object.keys(HEADS)) {
    tool("dasdinit", "-r", type, type);
    keepCompressed(type, `${type}-before.cckd`);
    const { image, slots } = buildImage(programsFor(type));
    const storage = runOnHercules(image, 2, [`${DISK_ADDRESS.toString(16)} ${type} ${join(folder, type)}`]);
    keep(`${type}.txt`, `${resultsIn(storage, slots).join("\n")}\n`);
    keepCompressed(type, `${type}-after.cckd`);
  }
  tool("dasdinit", "labelled.ckd", "2311", "WORK01", "1");
  keepImage("labelled.ckd");
  tool("dasdcopy", "-q", "-bz2", "2311", "bzip2.cckd");
  keepImage("bzip2.cckd");
  tool("dasdcopy", "-q", "-z", "2311", "big-endian.cckd");
  tool("cckdswap", "big-endian.cckd");
  keepImage("big-endian.cckd");
} finally {
  rmSync(folder, { recursive: true });
}
