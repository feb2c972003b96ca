/** Finds a routine by its name, and the registers that its callers would have set up. */
import type { AssembledLine } from "../assembler/assemble.ts";
import { sectionOf } from "../assembler/values.ts";
import type { Sources } from "../debug/sources.ts";
import type { Program } from "../os/contents/programs.ts";
import { EXIT_ADDRESS } from "../os/nucleus.ts";
import type { LoadedSection } from "../os/observer.ts";
import { refuse } from "../text/diagnostic.ts";
import { didYouMean } from "../text/suggest.ts";

export interface Entry {
  readonly address: number;
  /** By number: those that differ from standard linkage. */
  readonly registers: ReadonlyMap<number, number>;
}

const LINKING = /^(BAL|BAS|BRAS|JAS|BRASL|JASL)$/;
const NO_REGISTERS: Entry["registers"] = new Map();

/** The registers in which the program's own calls of a label leave their return address. */
function linkRegisters(lines: readonly AssembledLine[], label: string): number[] {
  return lines.flatMap(({ statement, code }) => {
    const isCall =
      LINKING.test(statement.operation.toUpperCase()) && statement.operands.toUpperCase().endsWith(`,${label}`);
    return isCall ? (code.registers?.[0] ?? []) : [];
  });
}

/** A routine inside a program relies on the base registers of the USINGs that it was assembled under. */
function labelIn(home: LoadedSection, label: string, sources: Sources): Entry | undefined {
  const { layout, lines } = home.assembly;
  const { value } = layout.symbols.definitions.get(label) ?? {};
  if (!value || layout.sections[sectionOf(value) ?? -1] !== home.section) return undefined;
  const address = home.address + value.offset;
  const first = sources.at(address);
  if (first && !sources.instructionAt(address) && first.line.placed.parsed.directive === "DS") {
    refuse("unknown-routine", `${label} is a field, and not a routine`);
  }
  const links = linkRegisters(lines, label);
  const isTaken = lines.some(({ statement }) => statement.operands.toUpperCase().includes(`A(${label})`));
  const bases = (first ? sources.usingsAt(first) : []).flatMap(({ register, section = -1, base }) => {
    const loaded = sources.sections.find((each) => each.section === layout.sections[section]);
    const holdsEntry = register === 15 && isTaken && links.length === 0;
    return loaded && !holdsEntry ? [[register, loaded.address + base] as const] : [];
  });
  return { address, registers: new Map([...bases, ...links.map((register) => [register, EXIT_ADDRESS] as const)]) };
}

/** `name` is a control section, an ENTRY, or any label of the source. */
export function entryOf(name: string, { module, base }: Program, sources: Sources): Entry {
  const externals = (module?.symbols ?? []).filter(({ type }) => type === "SD" || type === "LR");
  const external = externals.find((symbol) => symbol.name === name);
  if (external) return { address: base + external.address, registers: NO_REGISTERS };
  const [found, another] = sources.sections.flatMap((home) => labelIn(home, name, sources) ?? []);
  if (another) {
    refuse("unknown-routine", `more than one source module has the label ${name}`, {
      help: "name one of them in an ENTRY statement",
    });
  }
  if (found) return found;
  const labels = sources.sections.flatMap(({ assembly }) => [...assembly.layout.symbols.definitions.keys()]);
  return refuse("unknown-routine", `the program has no routine named ${name}`, {
    help: didYouMean(name, [...externals.map((symbol) => symbol.name), ...labels]),
  });
}
