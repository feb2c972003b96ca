import type { DataDefinitions } from "../../text/data-definitions.ts";
import type { Line } from "../../text/diagnostic.ts";
import { type Folder, findFile, linesOf } from "../../text/host.ts";

/** Gives the lines of a macro or of a COPY member. */
export type Library = (name: string, use: "macro" | "copy") => readonly Line[] | undefined;

const EXTENSIONS = {
  macro: ["mac", "macro", "mlc", "asm", "cpy", "copy", "inc", "txt"],
  copy: ["cpy", "copy", "inc", "mac", "macro", "asm", "mlc", "alc", "bal", "txt"],
};

/** Looks in SYSLIB and then in each folder, for the name in any letter case and with any usual extension. */
export function libraryOf(folders: readonly Folder[], definitions?: DataDefinitions): Library {
  return (name, use) => {
    const member = definitions?.member("SYSLIB", name);
    if (member) return member;
    for (const folder of folders) {
      const file = findFile(folder, name, EXTENSIONS[use]);
      if (file) return linesOf(file);
    }
    return undefined;
  };
}
