import { type Diagnostic, type Line, Refusal, refuse, terminalError, warning } from "../../text/diagnostic.ts";
import { didYouMean } from "../../text/suggest.ts";
import type { DataSource, Job, Step } from "./job.ts";
import { checkKeywords, readCondition, readDataSource, unsupported } from "./operands.ts";
import { Parameters } from "./parameters.ts";
import { JclReader, type JclStatement } from "./statements.ts";

export interface JobStream {
  readonly jobs: readonly Job[];
  /** If one is an error, nothing may run. */
  readonly diagnostics: readonly Diagnostic[];
}

const OPERATIONS = ["JOB", "EXEC", "DD"];
const UNSUPPORTED = ["PROC", "PEND", "IF", "ELSE", "ENDIF", "SET", "INCLUDE", "JCLLIB"];
const NAME = /^[A-Z$#@][A-Z0-9$#@]{0,7}$/;
const NAME_RULE = "a name is 1 to 8 letters, digits, $, # or @, and does not start with a digit";

/** Builds jobs from their statements. A statement in error is reported and passed over. */
class StreamBuilder {
  readonly jobs: Job[] = [];
  private job: Job | undefined;
  private step: Step | undefined;
  /** What a DD with no name adds to. */
  private concatenation: DataSource[] | undefined;
  /** After a null statement, or an EXEC in error, there is nothing for the statements to belong to. */
  private skipsTo: "JOB" | "EXEC" | undefined;

  constructor(private readonly diagnostics: Diagnostic[]) {}

  add(statement: JclStatement): void {
    const { name, operation } = statement;
    if (this.skipsTo && operation !== "JOB" && operation !== this.skipsTo) return;
    this.skipsTo = undefined;
    try {
      if (operation === "JOB") this.startJob(statement);
      else if (operation === "EXEC") this.startStep(statement);
      else if (operation === "DD") this.define(statement);
      else if (name === "" && operation === "") this.skipsTo = "JOB";
      else if (operation !== "OUTPUT") unknownOperation(statement);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      this.diagnostics.push(...thrown.diagnostics);
      if (operation === "EXEC" || (operation !== "DD" && !this.step)) this.skipsTo = "EXEC";
    }
  }

  private parametersOf(statement: JclStatement): Parameters {
    const parameters = new Parameters(statement);
    checkKeywords(statement, parameters);
    return parameters;
  }

  private openJob(job: Job): Job {
    this.jobs.push(job);
    this.job = job;
    this.step = undefined;
    this.concatenation = undefined;
    return job;
  }

  private startJob(statement: JclStatement): void {
    const { name, namePlace, operationPlace: place } = statement;
    const job = { name, condition: readCondition(undefined, []), steps: [], place };
    this.openJob(job);
    // People blank out their user ids before they share a job, and nothing here depends on its name.
    if (!NAME.test(name)) {
      this.diagnostics.push(
        warning("jcl-name", `a mainframe would refuse this job's name: ${NAME_RULE}`, { place: namePlace }),
      );
    }
    job.condition = readCondition(this.parametersOf(statement).get("COND"), []);
  }

  private startStep(statement: JclStatement): void {
    const { name, operationPlace: place } = statement;
    const job = this.job ?? this.openJob({ name: "", condition: readCondition(undefined, []), steps: [], place });
    checkName(statement);
    const written = new Parameters(statement);
    const procedure = written.get("PROC") ?? written.positional.find(({ text }) => text !== "");
    if (procedure) {
      refuse("jcl-procedure", `there is no procedure named ${procedure.text}`, {
        place: procedure.place,
        help: "to run an ASSIST program, write EXEC PGM=ASSIST",
      });
    }
    const parameters = this.parametersOf(statement);
    const program =
      parameters.get("PGM") ?? refuse("jcl-parameter", "EXEC needs PGM= and the name of a program", { place });
    const condition = readCondition(
      parameters.get("COND"),
      job.steps.map((step) => step.name),
    );
    this.step = {
      name,
      program: program.text,
      parm: parameters.get("PARM")?.text ?? "",
      condition,
      definitions: new Map(),
      place: program.place,
    };
    this.concatenation = undefined;
    job.steps.push(this.step);
  }

  private define(statement: JclStatement): void {
    const { name, namePlace: place, isImplied } = statement;
    const definitions = this.step?.definitions;
    const isRepeated = definitions?.has(name);
    if (name) this.concatenation = [];
    if (name && !isRepeated) definitions?.set(name, this.concatenation as DataSource[]);
    checkName(statement);
    if (!definitions && name && name !== "JOBLIB") {
      refuse(
        "jcl-order",
        isImplied
          ? "this line does not start with //, and no step has begun that could read it"
          : "a DD statement must come after an EXEC statement",
        { place },
      );
    }
    if (!this.concatenation) {
      refuse("jcl-order", "a DD statement with no name adds to the one before it, and there is none", {
        place: statement.operationPlace,
      });
    }
    if (isRepeated) {
      const message = isImplied
        ? "no DD statement introduces these lines, so they are not read"
        : `this step has a DD named ${name} already, and only the first counts`;
      this.diagnostics.push(warning("jcl-unused", message, { place }));
    }
    this.concatenation.push(readDataSource(statement, this.parametersOf(statement)));
  }
}

function checkName({ name, namePlace: place }: JclStatement): void {
  if (name.includes(".")) unsupported("overriding a procedure's DD statement", { place });
  if (name && !NAME.test(name)) refuse("jcl-name", `${name} is not a valid name`, { place, help: NAME_RULE });
}

function unknownOperation({ name, operation, namePlace, operationPlace: place }: JclStatement): never {
  if (UNSUPPORTED.includes(operation)) unsupported(`the ${operation} statement`, { place });
  if (OPERATIONS.includes(name)) {
    refuse("jcl-operation", `${name} starts in column 3, so it is read as a name`, {
      place: namePlace,
      help: "put a blank before it",
    });
  }
  const help = operation.includes("=")
    ? "to continue a statement, end the line before with a comma"
    : didYouMean(operation, OPERATIONS);
  return refuse("jcl-operation", `expected JOB, EXEC or DD, but found ${operation || "nothing"}`, { place, help });
}

/** Reads every job of a stream, and finds all its errors. */
export function readJobStream(lines: readonly Line[]): JobStream {
  const diagnostics: Diagnostic[] = [];
  const reader = new JclReader(lines, diagnostics);
  const builder = new StreamBuilder(diagnostics);
  for (let statement = reader.next(); statement; statement = reader.next()) builder.add(statement);
  const { jobs } = builder;
  if (!diagnostics.some(({ kind }) => kind === "error")) {
    const empty = jobs.find(({ steps }) => steps.length === 0);
    const place = empty?.place ?? { line: lines[0], start: 0, length: 2 };
    if (empty || jobs.length === 0) {
      diagnostics.push(terminalError("jcl-no-steps", "this job has no EXEC statement", { place }));
    }
  }
  return { jobs, diagnostics };
}
