// Bundles the command with its libraries. Each dynamic import is set up only when a run comes to it.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const FOR_NODE = { bundle: true, format: "cjs", platform: "node", target: "node20", logLevel: "warning" };

/** Commander can start other programs as subcommands. We have none, and loading that module takes time. */
const withoutChildProcesses = {
  name: "without-child-processes",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({ path, namespace: "empty" }));
    onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

/** The bundles hold these libraries, so their notices go with them. */
function licences(...results) {
  const paths = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  return [...folders].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.replace(/.*node_modules\//, "")}\n\n${readFileSync(`${folder}/${file}`, "utf8")}`;
  });
}

rmSync("dist", { recursive: true, force: true });
await build({ ...FOR_NODE, entryPoints: ["src/cli/launch.ts"], outfile: "dist/cli.js" });
const command = await build({
  ...FOR_NODE,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/main.js",
  banner: { js: "(function (require, __dirname) {" },
  footer: { js: "})" },
  minifyWhitespace: true,
  minifySyntax: true,
  plugins: [withoutChildProcesses],
  metafile: true,
  write: false,
});
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
// The launcher reads one byte a character, and esbuild leaves those of regular expressions as they are.
writeFileSync("dist/main.js", command.outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
// CommonJS starts sooner than a module does.
writeFileSync("dist/package.json", `${JSON.stringify({ type: "commonjs" })}\n`);
writeFileSync("dist/LICENSES.txt", licences(command).join("\n\n"));
chmodSync("dist/cli.js", 0o755);

// The first run leaves its bytecode for the later ones.
execFileSync(process.execPath, ["dist/cli.js", "run", "examples/payroll.jcl"], { stdio: "ignore" });
