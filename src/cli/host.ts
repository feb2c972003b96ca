import {
  type Dirent,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { refuse } from "../text/diagnostic.ts";
import type { Clock, Folder, HostFile } from "../text/host.ts";

const LARGEST_FILE = 256 * 2 ** 20;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

function explaining<Result>(action: string, path: string, work: () => Result): Result {
  try {
    return work();
  } catch (thrown) {
    const { code, message } = thrown as NodeJS.ErrnoException;
    if (!code) throw thrown;
    return refuse(
      code === "ENOENT" ? "missing-file" : "unusable-file",
      `cannot ${action} ${path}: ${CAUSES[code] ?? message}`,
    );
  }
}

function read(path: string): Uint8Array {
  if (statSync(path).size > LARGEST_FILE) {
    refuse("file-too-large", `${path} is larger than ${LARGEST_FILE / 2 ** 20} MB`);
  }
  return readFileSync(path);
}

/** Writes beside the file and renames, so that a failure leaves the old one whole. A pipe or a device is just written. */
function write(path: string, bytes: Uint8Array): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old && !old.isFile()) {
    writeFileSync(path, bytes);
    return;
  }
  const target = old ? realpathSync(path) : path;
  const draft = `${target}.${process.pid}.part`;
  try {
    writeFileSync(draft, bytes, { mode: old?.mode });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

export function hostFile(path: string): HostFile {
  return {
    path,
    read: () => explaining("read", path, () => read(path)),
    write: (bytes) => explaining("write", path, () => write(path, bytes)),
  };
}

/** A file to be written. It is refused if it is one of `inputs`, which writing would destroy. */
export function outputFile(path: string, inputs: readonly string[]): HostFile {
  const identity = (each: string): string | undefined => {
    const stats = explaining("use", each, () => statSync(each, { throwIfNoEntry: false }));
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  };
  const own = identity(path);
  if (own && inputs.some((input) => identity(input) === own)) {
    refuse("unusable-file", `${path} is an input, and would be overwritten`);
  }
  return hostFile(path);
}

class HostFolder implements Folder {
  private entries: Map<string, Dirent | Stats> | undefined;

  constructor(
    readonly path: string,
    /** The folder that the user gave. A link that leads out of it is not followed. */
    private readonly root: string,
  ) {}

  private list(): Map<string, Dirent | Stats> {
    this.entries ??= new Map(
      explaining("read", this.path, () => readdirSync(this.path, { withFileTypes: true })).map((entry) => [
        entry.name,
        (entry.isSymbolicLink() && this.follow(entry.name)) || entry,
      ]),
    );
    return this.entries;
  }

  private follow(name: string): Stats | undefined {
    try {
      const way = relative(realpathSync(this.root), realpathSync(join(this.path, name)));
      return way.split(sep)[0] === ".." || isAbsolute(way) ? undefined : statSync(join(this.path, name));
    } catch {
      return undefined;
    }
  }

  files(): string[] {
    return [...this.list()].filter(([, entry]) => entry.isFile()).map(([name]) => name);
  }

  folders(): string[] {
    return [...this.list()].filter(([, entry]) => entry.isDirectory()).map(([name]) => name);
  }

  private pathOf(name: string): string {
    const path = join(this.path, name);
    const exists = statSync(this.path, { throwIfNoEntry: false });
    if (/[\\/]|^\.\.?$/.test(name) || (exists && this.list().get(name)?.isSymbolicLink())) {
      refuse("outside-folder", `${path} leads outside ${this.root}`);
    }
    return path;
  }

  file(name: string): HostFile {
    const file = hostFile(this.pathOf(name));
    const write = (bytes: Uint8Array): void => {
      explaining("make", this.path, () => mkdirSync(this.path, { recursive: true }));
      file.write(bytes);
      this.entries = undefined;
    };
    return { ...file, write };
  }

  folder(name: string): Folder {
    const path = this.pathOf(name);
    // It may be about to be made.
    if (!this.list().has(name)) this.entries = undefined;
    return new HostFolder(path, this.root);
  }
}

/** A path that ends in a separator names a folder, whether or not it exists yet. */
export function isFolder(path: string): boolean {
  return (
    /[\\/]$/.test(path) ||
    explaining("use", path, () => statSync(path, { throwIfNoEntry: false }))?.isDirectory() === true
  );
}

export function hostFolder(path: string): Folder {
  if (!explaining("use", path, () => statSync(path)).isDirectory()) refuse("unusable-file", `${path} is not a folder`);
  return new HostFolder(path, path);
}

export function outputFolder(path: string): Folder {
  explaining("make", path, () => mkdirSync(path, { recursive: true }));
  return hostFolder(path);
}

/** Where macros and COPY members are looked for: the folders given, then beside the source, then greenbar's own. */
export function librariesFor(source: string, given: readonly string[]): Folder[] {
  const own = fileURLToPath(new URL("../maclib", import.meta.url));
  return [...given, dirname(source), own].map(hostFolder);
}

export const CLOCK: Clock = {
  now: () => performance.timeOrigin + performance.now(),
  pause: () => setImmediate(),
};
