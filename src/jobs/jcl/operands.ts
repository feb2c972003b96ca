/** The meaning of the parameters of JOB, EXEC and DD. */
import { refuse } from "../../text/diagnostic.ts";
import { didYouMean } from "../../text/suggest.ts";
import type { CodeTest, Condition, DataSource } from "./job.ts";
import type { Parameter, Parameters } from "./parameters.ts";
import type { JclStatement } from "./statements.ts";

/** Most of these describe the installation's devices and accounting, and are accepted with no effect. */
const KEYWORDS: Readonly<Record<string, readonly string[]>> = {
  JOB: "ADDRSPC BYTES CARDS CLASS COND GROUP JESLOG LINES MEMLIMIT MSGCLASS MSGLEVEL NOTIFY PAGES PASSWORD PERFORM PRTY RD REGION ROLL SCHENV SECLABEL SYSAFF SYSTEM TIME USER".split(
    " ",
  ),
  EXEC: "ACCT ADDRSPC COND DPRTY DYNAMNBR MEMLIMIT PARM PERFORM PGM PROC RD REGION ROLL TIME".split(" "),
  DD: "AFF AVGREC BLKSIZE BURST CHARS COPIES DATACLAS DCB DEST DISP DLM DSN DSNAME DSNTYPE DSORG EXPDT FCB FREE HOLD KEYLEN LABEL LIKE LRECL MGMTCLAS OUTLIM OUTPUT RECFM RETPD SEP SPACE SPIN STORCLAS SYSOUT UCS UNIT VOL VOLUME".split(
    " ",
  ),
};

/** Valid JCL that changes what a job does, so that to ignore it would be wrong. */
const UNSUPPORTED = ["DDNAME", "PATH", "RESTART", "TYPRUN"];

export function unsupported(what: string, { place }: Pick<Parameter, "place">): never {
  return refuse("jcl-unsupported", `greenbar does not support ${what}`, { place });
}

function invalid({ place }: Parameter, message: string, help?: string): never {
  return refuse("jcl-parameter", message, { place, help });
}

export function checkKeywords({ operation }: JclStatement, { keywords }: Parameters): void {
  for (const [i, parameter] of keywords.entries()) {
    const { keyword = "" } = parameter;
    if (UNSUPPORTED.includes(keyword)) unsupported(`${keyword}=`, parameter);
    if (!KEYWORDS[operation].includes(keyword)) {
      invalid(parameter, `${operation} has no parameter ${keyword}`, didYouMean(keyword, KEYWORDS[operation]));
    }
    if (keywords.findIndex((other) => other.keyword === keyword) < i) invalid(parameter, `${keyword} is given twice`);
  }
}

function readTest(test: Parameter, steps: readonly string[]): CodeTest {
  const [, code, operator, step] =
    /^(\d{1,4}),(GT|GE|EQ|NE|LT|LE)(?:,(.+))?$/.exec(test.text) ??
    invalid(test, "a test in COND is (code,operator) or (code,operator,step), such as (4,LT)");
  if (step && !steps.includes(step)) invalid(test, `no earlier step is named ${step}`, didYouMean(step, steps));
  return { code: Number(code), operator: operator as CodeTest["operator"], step };
}

export function readCondition(parameter: Parameter | undefined, earlierSteps: readonly string[]): Condition {
  if (!parameter) return { tests: [] };
  const items = /^\d+$/.test(parameter.items[0].text) ? [parameter] : parameter.items;
  const afterAbend = (["EVEN", "ONLY"] as const).find((word) => items.some(({ text }) => text === word));
  return {
    tests: items.filter(({ text }) => text !== afterAbend).map((test) => readTest(test, earlierSteps)),
    afterAbend,
  };
}

const QUALIFIER = "[A-Z$#@][A-Z0-9$#@-]*";
const DATA_SET_NAME = new RegExp(`^(&{0,2}${QUALIFIER}(?:\\.${QUALIFIER})*)(?:\\((${QUALIFIER})\\))?$`);
const STATUSES = ["NEW", "OLD", "SHR", "MOD"] as const;
const DISPOSITIONS = ["", "KEEP", "CATLG", "UNCATLG", "DELETE", "PASS"];

function readDataSet(dataSetName: Parameter, disposition: Parameter | undefined): DataSource {
  const { text, place } = dataSetName;
  if (text.startsWith("*.")) unsupported("references to earlier DD statements", dataSetName);
  if (/&/.test(text.slice(2)) || /^&[^&]+\./.test(text)) unsupported("symbolic parameters", dataSetName);
  const [, name, member] =
    DATA_SET_NAME.exec(text.toUpperCase()) ??
    invalid(
      dataSetName,
      `${text || "nothing"} is not a data set name`,
      "a name is like CLASS.DATA or CLASS.DATA(WEEK1); for any other file, use --dd",
    );
  const [first = "", ...ends] = disposition?.items.map((item) => item.text) ?? [];
  const status = disposition && STATUSES.find((each) => each === (first || "NEW"));
  if (disposition && (!status || ends.length > 2 || !ends.every((end) => DISPOSITIONS.includes(end)))) {
    invalid(
      disposition,
      `${disposition.text} is not a disposition`,
      "DISP=SHR reads a data set, and DISP=(NEW,CATLG) makes one",
    );
  }
  const isKept = !name.startsWith("&") && (status !== "NEW" || ["KEEP", "CATLG"].includes(ends[0]));
  return { kind: "dataSet", name: name.replace(/^&+/, "&&"), member, status, isKept, place };
}

export function readDataSource(statement: JclStatement, parameters: Parameters): DataSource {
  const place = statement.operationPlace;
  const [first, ...others] = parameters.positional.filter(({ text }) => text !== "");
  const stray = first && !["*", "DATA", "DUMMY"].includes(first.text) ? first : others[0];
  if (stray) invalid(stray, `DD has no parameter ${stray.text}`, "a DD takes *, DATA, DUMMY, DSN= or SYSOUT=");
  const dataSetName = parameters.get("DSN", "DSNAME");
  if (statement.data) return { kind: "inStream", lines: statement.data, place };
  if (first || dataSetName?.text === "NULLFILE") return { kind: "dummy", place };
  if (parameters.get("SYSOUT")) return { kind: "sysout", place };
  if (dataSetName) return readDataSet(dataSetName, parameters.get("DISP"));
  if (parameters.keywords.length === 0) refuse("jcl-parameter", "this DD statement has no parameters", { place });
  return { kind: "dataSet", name: `&&LINE${place.line.number}`, status: "NEW", isKept: false, place };
}
