// npm runs this to build the package, whenever it installs or packs it from source.
import { execSync } from "node:child_process";
import { existsSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import { join } from "node:path";

/**
 * For `npm install --global` from git, npm prepares its temporary clone by installing that globally too. It so leaves a link
 * to the clone where the package is to go, unpacks through the link, and then deletes the clone.
 */
function removeLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: gitUrl, npm_config_global: isGlobal, npm_config_global_prefix: prefix } = process.env;
  if (!gitUrl || isGlobal !== "true" || !prefix) return;
  const place = join(prefix, process.platform === "win32" ? "" : "lib", "node_modules/greenbar");
  if (!existsSync(place) || realpathSync(place) !== process.cwd() || place === process.cwd()) return;
  unlinkSync(place);
  mkdirSync(place);
}

// A global install fetches no tools to build with.
if (!existsSync("node_modules/esbuild")) {
  execSync("npm ci --global=false --prefix . --include=dev --ignore-scripts --no-audit --no-fund", {
    stdio: "inherit",
  });
}
await import("./build.mjs");
removeLinkToTemporaryClone();
