/** Keeps the workspace in the browser's local storage, as one value, which is replaced whole or not at all. */
import { fromRecords, toRecords } from "./records.ts";
import type { Workspace } from "./workspace.ts";

export const STORAGE_KEY = "greenbar.workspace";
const VERSION = 1;

function parse(text: string): Workspace | undefined {
  try {
    const { version, files, open, program } = JSON.parse(text);
    return version === VERSION
      ? { files: fromRecords(files), open: String(open), program: String(program) }
      : undefined;
  } catch {
    return undefined;
  }
}

export class WorkspaceStore {
  /** What was there and could not be read. It is not overwritten before a copy of it is safe. */
  unreadable: string | undefined;

  load(): Workspace | undefined {
    try {
      const text = localStorage.getItem(STORAGE_KEY);
      const workspace = text === null ? undefined : parse(text);
      this.unreadable = text === null || workspace ? undefined : text;
      return workspace;
    } catch {
      // Storage is turned off, and the first save will say so.
      return undefined;
    }
  }

  /** Says whether it is saved. */
  save({ files, open, program }: Workspace): boolean {
    try {
      if (this.unreadable !== undefined) {
        localStorage.setItem(`${STORAGE_KEY}.unreadable.${Date.now()}`, this.unreadable);
      }
      this.unreadable = undefined;
      localStorage.setItem(STORAGE_KEY, JSON.stringify({ version: VERSION, open, program, files: toRecords(files) }));
      return true;
    } catch {
      return false;
    }
  }
}
