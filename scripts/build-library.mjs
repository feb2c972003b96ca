// Bundles the library into one module that Node and a browser both take, with its types in one file.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { embeddedFolders } from "./build-folders.mjs";
import { licences } from "./build-licences.mjs";

/** The only files whose types are shipped. So no type of any other can come to be promised by accident. */
const PUBLIC = ["library/types", "library/error", "index"];

function declarations() {
  const folder = mkdtempSync(join(tmpdir(), "greenbar-types-"));
  try {
    const flags = "--ignoreConfig --declaration --emitDeclarationOnly --noCheck --noResolve --rootDir src".split(" ");
    const sources = PUBLIC.map((name) => `src/${name}.ts`);
    execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...flags, "--outDir", folder, ...sources], {
      stdio: "inherit",
    });
    const texts = PUBLIC.map((name) => readFileSync(join(folder, `${name}.d.ts`), "utf8"));
    return texts.join("\n").replace(/^(import|export) .* from "\..*\r?\n/gm, "");
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function buildLibrary() {
  const result = await build({
    entryPoints: ["src/index.ts"],
    outfile: "dist/library/greenbar.js",
    bundle: true,
    format: "esm",
    target: "es2023",
    // Names and short lines are kept for the sake of the caller's stack traces.
    minifyWhitespace: true,
    lineLimit: 140,
    plugins: [embeddedFolders],
    logLevel: "warning",
    metafile: true,
  });
  writeFileSync("dist/library/greenbar.d.ts", declarations());
  writeFileSync("dist/library/package.json", `${JSON.stringify({ type: "module", sideEffects: false })}\n`);
  writeFileSync("dist/library/LICENSES.txt", `greenbar\n\n${readFileSync("LICENSE", "utf8")}\n\n${licences(result)}`);
}
