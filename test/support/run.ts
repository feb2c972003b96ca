import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runFiles } from "../../src/jobs/run.ts";
import { Refusal } from "../../src/text/diagnostic.ts";
import { sourceOf } from "./assembly.ts";
import { ROOT } from "./command.ts";
import { FIXED_CLOCK } from "./machine.ts";

/** A folder over an object whose keys are paths. What is written stays text if it is text. */
function memoryFolder(files, prefix = "") {
  const below = () =>
    Object.keys(files)
      .filter((path) => path.startsWith(prefix))
      .map((path) => path.slice(prefix.length));
  const file = (path) => {
    const read = () => Buffer.from(files[path] ?? "");
    return {
      path,
      read,
      open() {
        const bytes = read();
        return { size: bytes.length, read: (at, length) => bytes.subarray(at, at + length), close: () => undefined };
      },
      write(content) {
        const bytes = Buffer.concat(
          content instanceof Uint8Array ? [content] : Array.from(content, (part) => part.slice()),
        );
        files[path] = isUtf8(bytes) && !bytes.includes(0) ? bytes.toString() : bytes;
      },
      remove: () => delete files[path],
    };
  };
  return {
    path: prefix.slice(0, -1) || ".",
    files: () => below().filter((path) => path !== "" && !path.includes("/")),
    folders: () => [...new Set(below().flatMap((path) => (path.includes("/") ? path.split("/")[0] : [])))],
    folder: (name) => memoryFolder(files, `${prefix}${name}/`),
    file: (name) => file(prefix + name),
    make() {
      files[prefix] = "";
    },
    removeIfEmpty: () => delete files[prefix],
  };
}

function ownFolder(name) {
  const path = join(ROOT, name);
  return memoryFolder(Object.fromEntries(readdirSync(path).map((file) => [file, readFileSync(join(path, file))])));
}

const [MACLIB, PROCLIB] = ["maclib", "proclib"].map(ownFolder);

/** Runs a job or a program with its files in memory. */
export async function run(content, { files: given = {}, input, dd = {}, ...request } = {}) {
  const files = { ...given, main: content, cards: input };
  const folder = memoryFolder(files);
  const result = { files, output: "", log: "", diagnostics: [], steps: [] };
  try {
    result.steps = await runFiles({
      files: [folder.file("main")],
      procedures: PROCLIB,
      dataSets: folder,
      libraries: [folder, MACLIB],
      overrides: new Map(
        Object.entries(dd).map(([name, path]) => [name, { file: folder.file(path), exists: path in files }]),
      ),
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
export const runAssist = (body, options) =>
  run(sourceOf(`MAIN CSECT ;  USING MAIN,15 ; ${body}`), { dialect: "assist", ...options });
