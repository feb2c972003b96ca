// Bundles the command in packs, so that a run reads only the code that it comes to. src/cli/launch.ts loads them.
// esbuild splits the code into chunks by who needs it. Here each chunk becomes a function, and a pack is a list of those.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build, transform } from "esbuild";

const FOLDER = "dist/packs";

/** A pack has all that its entries need, less what an earlier one has. Any other entry is a pack by itself. */
const PACKS = {
  main: ["src/cli/main.ts", "src/cli/run.ts"],
  commands: ["src/cli/commands.ts"],
  supervisor: ["src/jobs/link-and-go.ts"],
  programs: ["src/jobs/programs/run.ts"],
  asm: ["src/cli/asm.ts"],
  translator: ["src/cpu/translator/engines.ts"],
  machine: ["src/cli/machine.ts"],
  operator: ["src/cli/operator.ts"],
};

/** Gives the chunks of each pack. An entry's own comes before those that it imports. */
function packChunks(outputs) {
  const entries = new Map(Object.entries(outputs).map(([chunk, { entryPoint }]) => [entryPoint, chunk]));
  entries.delete(undefined);
  const named = Object.values(PACKS).flat();
  const others = [...entries].filter(([entry]) => !named.includes(entry));
  const taken = new Set();
  const take = (chunk) => {
    if (taken.has(chunk)) return [];
    taken.add(chunk);
    const imports = outputs[chunk].imports.filter(({ kind, external }) => kind === "import-statement" && !external);
    return [chunk, ...imports.flatMap(({ path }) => take(path))];
  };
  return [...Object.entries(PACKS), ...others.map(([entry, chunk]) => [basename(chunk, ".js"), [entry]])].map(
    ([name, list]) => [name, list.flatMap((entry) => take(entries.get(entry)))],
  );
}

/** No module changes what it has exported, so an import can be a plain copy, which costs nothing at each use. */
function asFunction(code, fetch) {
  const exported = (list) => list.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1");
  const body = code
    .replace(
      /^import \{([^}]*)\} from "(.*)";$/gm,
      (_, list, path) => `var {${list.replaceAll(" as ", ": ")}} = ${fetch(path)};`,
    )
    .replace(/^import (?:\* as )?([\w$]+) from "(.*)";$/gm, (_, name, path) => `var ${name} = ${fetch(path)};`)
    .replace(/^import "(.*)";$/gm, (_, path) => `${fetch(path)};`)
    .replace(/\bimport\("([^"]*)"\)/g, (_, path) => `Promise.resolve(${fetch(path)})`)
    .replace(/^export \{([^}]*)\};$/m, (_, list) => `return {${exported(list)}};`)
    .replace(/^export default /m, "return { default: ")
    .replace(/^(return \{ default: .*);$/m, "$1 };");
  return `function () {\n${body}}`;
}

const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Gives the result of its build. */
export async function buildPacks(options) {
  const result = await build({
    ...options,
    entryPoints: ["src/cli/main.ts"],
    outdir: FOLDER,
    format: "esm",
    splitting: true,
    metafile: true,
    write: false,
  });
  const packs = packChunks(result.metafile.outputs);
  const loads = new Map(
    packs.flatMap(([name, chunks]) =>
      chunks.map((chunk, index) => [`./${basename(chunk)}`, `loadChunk("${name}", ${index})`]),
    ),
  );
  const fetch = (path) => loads.get(path) ?? `require("${path}")`;
  const codeOf = (chunk) => result.outputFiles.find(({ path }) => basename(path) === basename(chunk)).text;
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  for (const [name, chunks] of packs) {
    const functions = chunks.map((chunk) => asFunction(codeOf(chunk), fetch));
    // The minifier would drop a function that nothing uses, so it is the operand of an assignment until then.
    const source = `pack = function (require, __dirname, loadChunk) { "use strict"; return [${functions}] }`;
    const { code } = await transform(source, { minify: true, target: options.target });
    const pack = `(${code.slice(code.indexOf("function"), code.lastIndexOf("}") + 1)})`;
    // The launcher reads one byte a character, and esbuild leaves those of regular expressions as they are.
    writeFileSync(`${FOLDER}/${name}.js`, pack.replace(/[\u0080-\uffff]/g, escaped));
  }
  return result;
}
