// Bundles the command with its libraries. Each dynamic import is set up only when a run comes to it.
// Then builds the library and the workbench, unless the argument is "command".
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { buildLibrary } from "./build-library.mjs";
import { licences } from "./build-licences.mjs";
import { buildTestCommand, withTestCommandApart } from "./build-test-command.mjs";
import { buildWeb } from "./build-web.mjs";

const FOR_NODE = { bundle: true, format: "cjs", platform: "node", target: "node20", logLevel: "warning" };

/** Commander can start other programs as subcommands. We have none, and loading that module takes time. */
const withoutChildProcesses = {
  name: "without-child-processes",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({ path, namespace: "empty" }));
    onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

/** fflate builds its tables as it loads, and few runs meet anything compressed. */
const withLateCompression = {
  name: "with-late-compression",
  setup({ onResolve, onLoad }) {
    const late = (name) => `export const ${name} = (...args) => require("fflate").${name}(...args);`;
    onResolve({ filter: /^fflate$/, namespace: "file" }, ({ path }) => ({ path, namespace: "late" }));
    onLoad({ filter: /./, namespace: "late" }, () => ({
      contents: ["zlibSync", "unzlibSync"].map(late).join("\n"),
      resolveDir: ".",
    }));
  },
};

await build({ ...FOR_NODE, entryPoints: ["src/cli/launch.ts"], outfile: "dist/cli.js" });
const command = await build({
  ...FOR_NODE,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/main.js",
  banner: { js: "(function (require, __dirname) {" },
  footer: { js: "})" },
  minify: true,
  plugins: [withoutChildProcesses, withLateCompression, withTestCommandApart],
  supported: { "dynamic-import": false },
  metafile: true,
  write: false,
});
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
// The launcher reads one byte a character, and esbuild leaves those of regular expressions as they are.
writeFileSync("dist/main.js", command.outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
// CommonJS starts sooner than a module does.
writeFileSync("dist/package.json", `${JSON.stringify({ type: "commonjs" })}\n`);
writeFileSync(
  "dist/LICENSES.txt",
  licences(command, ...(await buildTestCommand({ ...FOR_NODE, plugins: [withLateCompression] }))),
);
chmodSync("dist/cli.js", 0o755);

// The first run of a command leaves its bytecode for the later ones. That of an earlier build is stale.
for (const name of readdirSync("dist")) if (name.endsWith(".cache")) rmSync(`dist/${name}`, { force: true });
const warm = (...args) => execFileSync(process.execPath, ["dist/cli.js", ...args], { stdio: "ignore" });
warm("run", "examples/payroll.jcl");
warm("asm", "examples/fizzbuzz.asm", "-o", "dist/warm");
warm("asm", "bench/workloads/payroll.asm", "--image", "dist/warm");
warm("machine", "--load", "dist/warm");
rmSync("dist/warm");

if (process.argv[2] !== "command") await Promise.all([buildLibrary(), buildWeb()]);
