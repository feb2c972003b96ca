// Joins the chunks of a pack into one function, which returns a list of what other packs use.
// V8 makes a list much sooner than an object of as many names.
import { basename } from "node:path";
import { build } from "esbuild";

const IMPORT = /^import \{([^}]*)\} from "\.\/(.*)";$/gm;
const BARE_IMPORT = /^import "\.\/(.*)";$/gm;
const DYNAMIC_IMPORT = /\bimport\("\.\/([^"]*)"\)/g;
const LATE_IMPORT = /\bAT_ONCE\(import\("\.\/([^"]*)"\)\)/g;
const NODE_IMPORT = /^import \{([^}]*)\} from "(.*)";$/gm;
const pairsIn = (list) => list.split(",").map((entry) => entry.trim().split(" as "));

/**
 * Turns each use of another pack into a call of the launcher's `loadPack`. Gives the new code of each chunk, and the
 * offer of each pack: the names, with their chunks, that are taken from it.
 */
export function linked(chunks) {
  const offers = new Map([...chunks.values()].map(({ pack }) => [pack, []]));
  const fetch = (chunk, name) => {
    const { pack } = chunks.get(chunk);
    const offer = offers.get(pack);
    const index = offer.findIndex((each) => each.name === name && each.chunk === chunk);
    return `loadPack("${pack}")[${index < 0 ? offer.push({ name, chunk }) - 1 : index}]`;
  };
  const whole = (chunk) => `({${chunks.get(chunk).exports.map((name) => `${name}: ${fetch(chunk, name)}`)}})`;
  // No module changes what it has exported, so an import can be a plain copy, which costs nothing at each use.
  const copies = (list, chunk) => pairsIn(list).map(([name, local = name]) => `var ${local} = ${fetch(chunk, name)};`);
  const link = ({ code, pack }) => {
    const isOwn = (chunk) => chunks.get(chunk).pack === pack;
    return code
      .replace(IMPORT, (line, list, chunk) => (isOwn(chunk) ? line : copies(list, chunk).join("\n")))
      .replace(BARE_IMPORT, (line, chunk) => (isOwn(chunk) ? line : ""))
      .replace(LATE_IMPORT, (_, chunk) => whole(chunk))
      .replace(DYNAMIC_IMPORT, (call, chunk) =>
        chunks.has(chunk) ? `Promise.resolve().then(() => ${whole(chunk)})` : call,
      );
  };
  return { codes: new Map([...chunks].map(([name, chunk]) => [name, link(chunk)])), offers };
}

/** Gives the body of a pack's function. */
export async function joined(chunks, offer, codes, target) {
  const imports = offer.map(({ name, chunk }, index) => `import { ${name} as x${index} } from "./${chunk}";`);
  const list = offer.map((_, index) => `x${index}`);
  const { outputFiles } = await build({
    stdin: {
      contents: [...chunks.map((chunk) => `import "./${chunk}";`), ...imports, `OFFER = [${list}];`].join("\n"),
    },
    bundle: true,
    format: "esm",
    platform: "node",
    target,
    write: false,
    plugins: [
      {
        name: "chunks",
        setup({ onResolve, onLoad }) {
          onResolve({ filter: /^\.\// }, ({ path }) =>
            codes.has(basename(path)) ? { path: basename(path), namespace: "chunk" } : { path, external: true },
          );
          onLoad({ filter: /./, namespace: "chunk" }, ({ path }) => ({ contents: codes.get(path) }));
        },
      },
    ],
  });
  return outputFiles[0].text
    .replace(NODE_IMPORT, (_, list, path) => `var {${list.replaceAll(" as ", ": ")}} = require("${path}");`)
    .replace(/\bimport\(("[^"]*")\)/g, "Promise.resolve(require($1))")
    .replace(/^OFFER = /m, "return ");
}
