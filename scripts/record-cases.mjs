// Runs the tests' random instruction cases on Hercules, and keeps a digest of each result.
import { writeFileSync } from "node:fs";
import { buildImage, correctLengthCode, digest, MEGABYTES, RECORDED } from "../test/support/cases.mjs";
import { runOnHercules } from "./hercules.mjs";

const { image, cases } = buildImage(RECORDED.seed, RECORDED.count);
const storage = runOnHercules(image, MEGABYTES);
for (const each of cases) correctLengthCode(storage, each);
const digests = cases.map((each) => digest(storage, each)).join(" ");
writeFileSync(
  new URL("../test/fixtures/hercules/digests.txt", import.meta.url),
  `${digests.replace(/(.{111}) /g, "$1\n")}\n`,
);
