import type { Line } from "./diagnostic.ts";
import { readLines } from "./lines.ts";

export interface HostFile {
  /** As the user would write it, for messages. */
  readonly path: string;
  read(): Uint8Array;
  /** Replaces the file whole, or leaves it as it was. */
  write(bytes: Uint8Array): void;
}

/** A folder that the user gave. Nothing outside it can be reached through it. */
export interface Folder {
  readonly path: string;
  files(): readonly string[];
  folders(): readonly string[];
  /** The file or folder need not exist until something is written there. */
  file(name: string): HostFile;
  folder(name: string): Folder;
}

export interface Clock {
  /** Milliseconds since 1970. */
  now(): number;
  /** Lets the host attend to its user between two slices of a run. */
  pause(): Promise<void>;
}

export function linesOf(file: HostFile): Line[] {
  return readLines(file.path, file.read());
}

/** Finds a name in any letter case; of several, the exact one. */
export function findName(names: readonly string[], wanted: string): string | undefined {
  return names.includes(wanted) ? wanted : names.find((name) => name.toUpperCase() === wanted.toUpperCase());
}

/** Finds a file by its name alone or, failing that, with the first of `extensions` that fits. */
export function findFile(folder: Folder, name: string, extensions: readonly string[]): HostFile | undefined {
  const files = folder.files();
  for (const ending of ["", ...extensions.map((extension) => `.${extension}`)]) {
    const found = findName(files, name + ending);
    if (found !== undefined) return folder.file(found);
  }
  return undefined;
}
