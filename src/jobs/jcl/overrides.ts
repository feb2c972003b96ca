/** How the statements that call a procedure change those in it. */
import { type Parameter, Parameters } from "./parameters.ts";
import type { JclStatement } from "./statements.ts";

export interface Written {
  readonly statement: JclStatement;
  readonly parameters: Parameters;
}

const SPELLINGS: Readonly<Record<string, string>> = { DSNAME: "DSN", VOLUME: "VOL" };
const nameOf = ({ keyword = "" }: Parameter): string => SPELLINGS[keyword] ?? keyword;

/** A keyword with nothing after its equals sign only takes the old one away. */
function overridden(old: readonly Parameter[], changes: readonly Parameter[]): Parameter[] {
  return [
    ...old.filter((each) => !changes.some((change) => nameOf(change) === nameOf(each))),
    ...changes.filter(({ written }) => written !== ""),
  ];
}

export function overriddenDd(old: Written, change: Written): Written {
  const { keywords, positional } = change.parameters;
  const hasPositional = positional.some(({ text }) => text !== "");
  if (keywords.length === 0 && !hasPositional) return old;
  if (change.statement.data) return change;
  const has = (...names: string[]): boolean => keywords.some((each) => names.includes(nameOf(each)));
  // What says where the data is goes, if the change says something else.
  const displaced = [
    ...(has("DSN", "DISP", "DDNAME") ? ["SYSOUT"] : []),
    ...(has("SYSOUT") ? ["DSN", "DISP"] : []),
    ...(hasPositional || has("DSN", "SYSOUT") ? ["DDNAME"] : []),
  ];
  const kept = old.parameters.keywords.filter((each) => !displaced.includes(nameOf(each)));
  const [oldDcb, newDcb] = [old.parameters.get("DCB"), change.parameters.get("DCB")];
  const changes = keywords.map((each) =>
    each === newDcb && oldDcb && each.written ? { ...each, items: overridden(oldDcb.items, each.items) } : each,
  );
  const isMoved = hasPositional || has("DSN", "SYSOUT", "DDNAME");
  const statement = isMoved ? change.statement : { ...change.statement, data: old.statement.data };
  return {
    statement,
    parameters: new Parameters([...(isMoved ? positional : old.parameters.positional), ...overridden(kept, changes)]),
  };
}

/** PARM with no step's name is for the first step alone, and anything else for all. */
export function overriddenExec(old: Parameters, call: Parameters, procedureStep: string, isFirst: boolean): Parameters {
  const general = call.keywords.filter(({ keyword = "" }) => /^(PARM|COND|REGION|TIME)$/.test(keyword));
  const forAll = general.map((each) => (each.keyword === "PARM" && !isFirst ? { ...each, written: "" } : each));
  const own = call.keywords
    .filter(({ keyword = "" }) => keyword.endsWith(`.${procedureStep}`))
    .map((each) => ({ ...each, keyword: each.keyword?.split(".")[0] }));
  return new Parameters(overridden(overridden(old.keywords, forAll), own));
}
