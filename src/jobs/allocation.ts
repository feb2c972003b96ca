import type { DataDefinitions } from "../text/data-definitions.ts";
import type { Line } from "../text/diagnostic.ts";
import { type Folder, type HostFile, linesOf } from "../text/host.ts";
import { type Catalog, writeRecords } from "./catalog.ts";
import type { DataSource } from "./jcl/job.ts";

/** The DD statements of one step, bound to files and to the spool. */
export class Allocation implements DataDefinitions {
  private readonly spool = new Map<string, (readonly string[])[]>();

  constructor(
    private readonly sources: ReadonlyMap<string, readonly DataSource[]>,
    /** Files from the command line, which go before the DD statements. */
    private readonly overrides: ReadonlyMap<string, HostFile>,
    private readonly catalog: Catalog,
  ) {}

  has(name: string): boolean {
    return this.overrides.has(name) || this.sources.has(name);
  }

  read(name: string): readonly Line[] {
    const file = this.overrides.get(name);
    if (file) return linesOf(file);
    const sources = this.sources.get(name) ?? [];
    // A dummy data set is an end of file, whatever is concatenated after it.
    const dummy = sources.findIndex(({ kind }) => kind === "dummy");
    return sources.slice(0, dummy < 0 ? undefined : dummy).flatMap((source) => {
      if (source.kind === "dataSet") return source.status === "NEW" ? [] : this.catalog.read(source);
      return source.kind === "inStream" ? source.lines : [];
    });
  }

  write(name: string, records: readonly string[]): void {
    const file = this.overrides.get(name);
    const source = this.sources.get(name)?.[0];
    if (file) {
      writeRecords(file, records);
    } else if (source?.kind === "sysout") {
      this.spool.set(name, [...(this.spool.get(name) ?? []), records]);
    } else if (source?.kind === "dataSet") {
      const before = source.status === "MOD" ? this.catalog.read(source).map(({ text }) => text) : [];
      this.catalog.write(source, [...before, ...records], source.isKept);
    }
  }

  libraries(name: string): readonly Folder[] {
    return (this.sources.get(name) ?? []).flatMap(
      (source) => (source.kind === "dataSet" && this.catalog.library(source.name)) || [],
    );
  }

  /** What has been written to each SYSOUT data set, in the order of the DD statements. */
  sysout(): { readonly name: string; readonly records: readonly string[] }[] {
    return [...this.sources.keys()].map((name) => ({ name, records: this.spool.get(name)?.flat() ?? [] }));
  }
}
