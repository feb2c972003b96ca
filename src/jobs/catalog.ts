import type { Line } from "../text/diagnostic.ts";
import { type Folder, findFile, findName, type HostFile, linesOf } from "../text/host.ts";
import type { DataSetName } from "./jcl/job.ts";

const EXTENSIONS = ["txt", "dat", "data", "asm", "mlc", "mac", "cpy"];

export function fullName({ name, member }: DataSetName): string {
  return member ? `${name}(${member})` : name;
}

export function writeRecords(file: HostFile, records: readonly string[]): void {
  file.write(new TextEncoder().encode(records.map((record) => `${record.trimEnd()}\n`).join("")));
}

/** The data sets of a job. Each is a file named by its DSN, and a partitioned one is a folder. */
export class Catalog {
  /** Those that end with the job. */
  private readonly temporary = new Map<string, readonly Line[]>();

  constructor(readonly folder: Folder) {}

  library(name: string): Folder | undefined {
    const found = findName(this.folder.folders(), name);
    return found === undefined ? undefined : this.folder.folder(found);
  }

  file({ name, member }: DataSetName): HostFile | undefined {
    const folder = member ? this.library(name) : this.folder;
    return folder && findFile(folder, member ?? name, EXTENSIONS);
  }

  read(dataSet: DataSetName): readonly Line[] {
    const file = this.file(dataSet);
    return this.temporary.get(fullName(dataSet)) ?? (file ? linesOf(file) : []);
  }

  write(dataSet: DataSetName, records: readonly string[], isKept: boolean): void {
    const { name, member } = dataSet;
    if (!isKept || this.temporary.has(fullName(dataSet))) {
      this.temporary.set(
        fullName(dataSet),
        records.map((text, i) => ({ file: fullName(dataSet), number: i + 1, text })),
      );
      return;
    }
    const folder = member ? (this.library(name) ?? this.folder.folder(name)) : this.folder;
    writeRecords(this.file(dataSet) ?? folder.file(member ?? name), records);
  }
}
