/** The host's files, as a machine of any model meets them. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { type Configuration, readConfiguration } from "../machine/configuration.ts";
import type { InstallationHost } from "../machine/operator/installation.ts";
import { hostFile, identityOf } from "./files.ts";
import { hostMedium } from "./media.ts";

export const read = (path: string): Uint8Array => hostFile(path).read();

export function configurationIn(path: string | undefined): Configuration {
  if (path === undefined) return { devices: [], ignored: [] };
  return readConfiguration(path, { read, exists: existsSync, variable: (name) => process.env[name] });
}

/** `named` are the files on the command line. */
export function deviceFiles(
  named: readonly (string | undefined)[],
): Pick<InstallationHost, "read" | "open" | "identify" | "kept"> {
  return {
    read,
    open: hostMedium,
    identify: (file) => (existsSync(file) ? identityOf(file) : resolve(file)),
    kept: named.filter((file) => file !== undefined),
  };
}
