import { fail, type Span } from "./problems.ts";
/** How the fields of an assembler instruction are written. */
export interface DirectiveForm {
  readonly name: "optional" | "required" | "none";
  readonly operands: "none" | "expressions" | "constants" | "words" | "string";
  readonly least: number;
  readonly most: number;
  /** It needs a location counter, so it starts private code if no section is open. */
  readonly needsSection: boolean;
}

function form(
  name: DirectiveForm["name"],
  operands: DirectiveForm["operands"],
  least = 0,
  most = least,
): DirectiveForm {
  return { name, operands, least, most, needsSection: false };
}

const located = (base: DirectiveForm): DirectiveForm => ({ ...base, needsSection: true });
const ANY_NUMBER = Number.POSITIVE_INFINITY;

/** The assembler instructions that are left once macros and conditional assembly are done. */
export const DIRECTIVES = {
  START: form("optional", "expressions", 0, 1),
  CSECT: form("optional", "none"),
  RSECT: form("optional", "none"),
  DSECT: form("optional", "none"),
  COM: form("optional", "none"),
  LOCTR: located(form("required", "none")),
  DXD: form("required", "constants", 1, ANY_NUMBER),
  ENTRY: form("none", "expressions", 1, ANY_NUMBER),
  EXTRN: form("none", "expressions", 1, ANY_NUMBER),
  WXTRN: form("none", "expressions", 1, ANY_NUMBER),
  AMODE: form("optional", "words", 1),
  RMODE: form("optional", "words", 1),

  DC: located(form("optional", "constants", 1, ANY_NUMBER)),
  DS: located(form("optional", "constants", 1, ANY_NUMBER)),
  CCW: located(form("optional", "expressions", 4)),
  CXD: located(form("optional", "none")),
  EQU: located(form("required", "expressions", 1, 3)),
  ORG: located(form("optional", "expressions", 0, 1)),
  CNOP: located(form("optional", "expressions", 2)),
  LTORG: located(form("optional", "none")),
  END: form("none", "expressions", 0, 1),

  USING: located(form("optional", "expressions", 2, 17)),
  DROP: located(form("none", "expressions", 0, ANY_NUMBER)),
  PUSH: form("none", "words", 1, 3),
  POP: form("none", "words", 1, 3),

  TITLE: form("optional", "string", 1),
  EJECT: form("none", "none"),
  SPACE: form("none", "expressions", 0, 1),
  PRINT: form("none", "words", 1, ANY_NUMBER),
  PUNCH: form("none", "string", 1),
  REPRO: form("none", "none"),
} satisfies Record<string, DirectiveForm>;

export type Directive = keyof typeof DIRECTIVES;

export function isDirective(operation: string): operation is Directive {
  return operation in DIRECTIVES;
}

const OPTIONS: Partial<Record<Directive, readonly string[]>> = {
  PRINT: "ON OFF GEN NOGEN DATA NODATA MCALL NOMCALL MSOURCE NOMSOURCE UHEAD NOUHEAD NOPRINT".split(" "),
  PUSH: ["PRINT", "USING", "NOPRINT"],
  POP: ["PRINT", "USING", "NOPRINT"],
  AMODE: ["24", "31", "64", "ANY", "ANY31", "ANY64"],
  RMODE: ["24", "31", "64", "ANY"],
};

export function checkOptions(directive: Directive, words: readonly (Span & { readonly text: string })[]): void {
  const options = OPTIONS[directive];
  const wrong = options && words.find(({ text }) => !options.includes(text));
  if (wrong) {
    fail("bad-operand", wrong, `${directive} has no option ${wrong.text}`, {
      help: `its options are ${options.join(" ")}`,
    });
  }
}
