import { MNEMONICS } from "../../isa/mnemonics.ts";
import { Refusal } from "../../text/diagnostic.ts";
import { didYouMean } from "../../text/suggest.ts";
import { DIRECTIVES, isDirective } from "../directives.ts";
import { attempt, Fault, fail, type Problem } from "../problems.ts";
import type { AssemblySettings } from "../settings.ts";
import { isSymbol } from "../source/quotes.ts";
import { StatementReader } from "../source/reader.ts";
import { placeOf, type Statement } from "../source/statement.ts";
import { Input, readDefinition } from "./body.ts";
import { type Macro, toMacro } from "./macro.ts";

/** The operations that macro expansion itself carries out. */
export const CONDITIONAL_OPERATIONS = new Set(
  "ACTR AGO AIF ANOP GBLA GBLB GBLC LCLA LCLB LCLC SETA SETB SETC MACRO MEND MEXIT MNOTE COPY OPSYN ICTL ISEQ".split(
    " ",
  ),
);

/** A macro, or the built-in operation of that name. */
export type Meaning = Macro | string;

/** What each operation code stands for. Macro definitions and OPSYN change that as the assembly goes. */
export class Operations {
  private readonly changed = new Map<string, Meaning | undefined>();
  private readonly searched = new Map<string, Macro | undefined>();

  constructor(private readonly settings: AssemblySettings) {}

  define(name: string, meaning: Meaning | undefined): void {
    this.changed.set(name, meaning);
  }

  /** Does not look in the library. */
  known(name: string): Meaning | undefined {
    if (this.changed.has(name)) return this.changed.get(name);
    const set = MNEMONICS.get(name)?.set;
    const isBuiltIn = set
      ? this.settings.instructionSets.includes(set)
      : isDirective(name) || CONDITIONAL_OPERATIONS.has(name);
    return isBuiltIn ? name : undefined;
  }

  find(name: string): Meaning | undefined {
    const known = this.known(name);
    if (known || !isSymbol(name)) return known;
    if (!this.searched.has(name)) this.searched.set(name, this.fromLibrary(name));
    return this.searched.get(name);
  }

  /** The operation code attribute. */
  kindOf(name: string): string {
    const known = this.known(name);
    if (!known) return attempt([], () => this.find(name)) ? "S" : "U";
    if (typeof known !== "string") return "M";
    const instruction = MNEMONICS.get(known);
    if (!instruction) return "A";
    return instruction.opcodeMask === 0xfff0 ? "E" : "O";
  }

  unknown({ name, operation, operands }: Statement): never {
    const upper = operation.toUpperCase();
    if (
      name &&
      this.known(name.toUpperCase()) &&
      (operands === "" || !isSymbol(operation) || !this.known(operands.split(" ")[0]))
    ) {
      fail(
        upper ? "unknown-operation" : "missing-operation",
        "name",
        `${name} starts in column 1, so it is read as a name`,
        { help: "put a blank before it" },
      );
    }
    if (!upper)
      fail("missing-operation", "name", `${name} has no operation after it`, {
        help: `for a label of its own, write ${name} DS 0H; a comment starts with *`,
      });
    if (!name && this.known(operands.toUpperCase()))
      fail("unknown-operation", "operation", `${operation} is read as an operation`, {
        help: "a name must start in column 1",
      });
    const help = didYouMean(upper, [...this.changed.keys(), ...Object.keys(DIRECTIVES), ...MNEMONICS.keys()]);
    return fail("unknown-operation", "operation", `${operation} is not an instruction, and no macro has that name`, {
      help,
    });
  }

  private fromLibrary(name: string): Macro | undefined {
    const { library } = this.settings;
    try {
      const lines = library(name, "macro");
      const input = lines && new Input(new StatementReader(lines), library);
      let first = input?.next();
      while (first?.isComment) first = input?.next();
      // A program or a data file may have the name, too.
      if (!input || first?.operation.toUpperCase() !== "MACRO") return undefined;
      const definition = readDefinition(input, 1);
      const problems: Problem[] = [];
      const prototype = definition.prototype ?? first;
      const macro = attempt(problems, () => toMacro(prototype, definition, true));
      if (macro) return macro;
      const notes = problems.map(({ message, at }) => ({ message, place: placeOf(prototype, at) }));
      return fail("bad-macro-definition", "operation", `the library's definition of ${name} is in error`, { notes });
    } catch (thrown) {
      if (thrown instanceof Refusal)
        throw new Fault({ id: "missing-member", at: "operation", message: thrown.message });
      throw thrown;
    }
  }
}
