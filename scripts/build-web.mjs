// Bundles the workbench into dist/web, a flat folder whose files name each other by relative addresses.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { embeddedFolders } from "./build-folders.mjs";
import { licences } from "./build-licences.mjs";

export async function buildWeb() {
  const result = await build({
    entryPoints: {
      index: "src/web/index.html",
      icon: "src/web/icon.svg",
      page: "src/web/main.tsx",
      style: "src/web/styles/index.css",
      worker: "src/web/worker/main.ts",
    },
    outdir: "dist/web",
    loader: { ".html": "copy", ".svg": "copy", ".woff2": "file" },
    assetNames: "[name]",
    bundle: true,
    minify: true,
    target: ["chrome123", "firefox120", "safari17.5"],
    plugins: [embeddedFolders],
    logLevel: "warning",
    metafile: true,
    write: false,
  });
  rmSync("dist/web", { recursive: true, force: true });
  mkdirSync("dist/web", { recursive: true });
  for (const { path, contents } of result.outputFiles) writeFileSync(path, contents);
  writeFileSync("dist/web/LICENSES.txt", `greenbar\n\n${readFileSync("LICENSE", "utf8")}\n\n${licences(result)}`);
}
