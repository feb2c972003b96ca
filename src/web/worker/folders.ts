import maclib from "folder:maclib";
import proclib from "folder:proclib";
import type { Folder } from "../../text/host.ts";
import { type MemoryFiles, memoryFolder } from "../../text/memory.ts";
import { bytesOf, folderOf, type WorkFile } from "../files/workspace.ts";

function ownFolder(path: string, texts: Readonly<Record<string, string>>): Folder {
  const files = Object.entries(texts).map(([name, content]) => ({ name: `${path}/${name}`, content }));
  return memoryFolder(inMemory(files), path, true);
}

export const inMemory = (files: readonly WorkFile[]): MemoryFiles =>
  new Map(files.map((file) => [file.name, bytesOf(file)]));

/** A program reaches only the folder that it is in. */
export const folderAround = (files: MemoryFiles, name: string): Folder =>
  memoryFolder(files, folderOf(name).slice(0, -1));

export const MACROS = ownFolder("maclib", maclib);
export const PROCEDURES = ownFolder("proclib", proclib);
