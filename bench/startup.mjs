// The time of short runs, from the command to its end, beside that of Node's own start.
// Usage: node bench/startup.mjs [FILE...]
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { CLI, sideBySide } from "./measure.mjs";

const EXAMPLES = ["payroll.jcl", "scores.jcl", "edit.asm", "hello.asm"].map((name) =>
  fileURLToPath(new URL(`../examples/${name}`, import.meta.url)),
);

for (const file of process.argv.length > 2 ? process.argv.slice(2) : EXAMPLES) {
  const [ours, , ratio] = sideBySide([process.execPath, CLI, "run", file], [process.execPath, "-e", "0"], {
    turns: 101,
  });
  console.log(`${basename(file)}: ${(1000 * ours).toFixed(0)} ms, ${ratio.toFixed(2)} times node -e 0`);
}
