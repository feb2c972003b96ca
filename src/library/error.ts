import type { Diagnostic } from "./types.ts";

/** The work could not start or go on, for a reason that the caller can mend. An abend is a result, and no error. */
export class GreenbarError extends Error {
  override readonly name = "GreenbarError";
  /** That of the first diagnostic, such as `missing-file` or `bad-argument`. */
  readonly id: string;
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(
      diagnostics
        .map(({ text }) => text.replace(/^greenbar: error: /, ""))
        .join("")
        .trimEnd(),
    );
    this.id = diagnostics[0].id;
    this.diagnostics = diagnostics;
  }
}
