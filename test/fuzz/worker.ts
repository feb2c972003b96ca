/** Runs cases for scripts/fuzz.mjs, which can end this thread if one hangs. */
import { parentPort } from "node:worker_threads";
import { caseOf, runCase, TARGETS } from "./targets.ts";

parentPort.postMessage(Object.keys(TARGETS));
parentPort.on("message", async ({ target, seed, onlyMakes }) => {
  const made = caseOf(target, seed);
  if (onlyMakes) return parentPort.postMessage(made);
  try {
    parentPort.postMessage({ outcome: await runCase(made) });
  } catch (thrown) {
    parentPort.postMessage({
      fault: thrown?.stack ?? `${thrown?.constructor?.name} escapes: ${JSON.stringify(thrown?.cause)}`,
    });
  }
});
