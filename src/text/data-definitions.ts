import type { Line } from "./diagnostic.ts";
import type { Folder } from "./host.ts";

/** The files that a program was given, by the names of their DD statements. It can reach no others. */
export interface DataDefinitions {
  has(name: string): boolean;
  read(name: string): readonly Line[];
  /** Takes all that the program wrote between one opening of the file and its closing. */
  write(name: string, records: readonly string[]): void;
  /** The partitioned data sets of a DD. */
  libraries(name: string): readonly Folder[];
}
