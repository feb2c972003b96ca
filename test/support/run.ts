import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runFile } from "../../src/jobs/run.ts";
import { Refusal } from "../../src/text/diagnostic.ts";
import { sourceOf } from "./assembly.ts";
import { ROOT } from "./command.ts";
import { FIXED_CLOCK } from "./machine.ts";

/** A folder over an object whose keys are paths. */
function memoryFolder(files, prefix = "") {
  const below = () =>
    Object.keys(files)
      .filter((path) => path.startsWith(prefix))
      .map((path) => path.slice(prefix.length));
  return {
    path: prefix.slice(0, -1) || ".",
    files: () => below().filter((path) => !path.includes("/")),
    folders: () =>
      below()
        .filter((path) => path.includes("/"))
        .map((path) => path.split("/")[0]),
    folder: (name) => memoryFolder(files, `${prefix}${name}/`),
    file: (name) => ({
      path: prefix + name,
      read: () => Buffer.from(files[prefix + name] ?? ""),
      write(bytes) {
        files[prefix + name] = Buffer.from(bytes).toString();
      },
    }),
  };
}

const maclib = join(ROOT, "maclib");
const MACLIB = memoryFolder(
  Object.fromEntries(readdirSync(maclib).map((name) => [name, readFileSync(join(maclib, name))])),
);

/** Runs a job or a program with its files in memory. */
export async function run(content, { files: given = {}, input, dd = {}, ...request } = {}) {
  const files = { ...given, main: content, cards: input };
  const folder = memoryFolder(files);
  const result = { files, output: "", log: "", diagnostics: [], steps: [] };
  try {
    result.steps = await runFile({
      file: folder.file("main"),
      dataSets: folder,
      libraries: [folder, MACLIB],
      overrides: new Map(Object.entries(dd).map(([name, path]) => [name, folder.file(path)])),
      input: input === undefined ? undefined : folder.file("cards"),
      listing: folder.file("printout"),
      engine: "auto",
      clock: FIXED_CLOCK,
      print(text) {
        result.output += text;
      },
      log(text) {
        result.log += text;
      },
      report: (diagnostic) => result.diagnostics.push(diagnostic),
      ...request,
    });
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    result.diagnostics.push(...thrown.diagnostics);
  }
  const problems = result.diagnostics.map(({ id, place }) =>
    place ? `${place.line.number}:${place.start + 1} ${id}` : id,
  );
  return { ...result, problems, printout: files.printout ?? "" };
}

/** The first line of `body` is line 3 of the program. */
export const runAssist = (body, options) => run(sourceOf(`MAIN CSECT ;  USING MAIN,15 ; ${body}`), options);
