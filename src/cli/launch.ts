#!/usr/bin/env node
/** Loads the command's packs as a run comes to them, from V8's bytecode. Compiling them would take longer than a student's job does. */
import { closeSync, openSync, readFileSync, readSync, renameSync, statSync, writeFileSync } from "node:fs";
import { Script } from "node:vm";

/** Bytecode holds the functions that have run. So many runs add theirs, and its last byte counts them. */
const LESSONS = 8;
const isWorthLearning = ["run", "asm", "machine"].includes(process.argv[2]);
const TELLING_BYTES = 4000;

const packs = new Map<string, readonly unknown[]>();
const learners: { readonly path: string; readonly script: Script; readonly lessons: number }[] = [];

/** This must take nothing from the run: a pipe can be read only once, and /dev/stdin may share its position. */
function startOf(path: string): string {
  if (!statSync(path).isFile()) return "";
  const [descriptor, bytes] = [openSync(path, "r"), Buffer.allocUnsafe(TELLING_BYTES)];
  const length = readSync(descriptor, bytes, 0, bytes.length, 0);
  closeSync(descriptor);
  return bytes.subarray(0, length).toString();
}

/** Each kind of input uses other parts of the first pack, and reading bytecode that is not needed takes time too. */
function kindOf(path = ""): string {
  try {
    const text = startOf(path);
    return text.includes("PGM=ASSIST") || text.startsWith("$JOB") ? "-assist" : text.startsWith("//") ? "-job" : "";
  } catch {
    return "";
  }
}

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

function writeCache(path: string, script: Script, lessons: number): void {
  try {
    const draft = `${path}.${process.pid}`;
    writeFileSync(draft, Buffer.concat([script.createCachedData(), Uint8Array.of(lessons)]));
    renameSync(draft, path);
  } catch {
    // An installation that is read-only just starts more slowly.
  }
}

/** A run that fails is not typical, but better than none. */
function learn(status: number): void {
  for (const { path, script, lessons } of learners) {
    if (status === 0 || lessons === 0) writeCache(path, script, lessons + 1);
  }
}

function readPack(name: string): readonly unknown[] {
  const filename = `${__dirname}/packs/${name}.js`;
  const kind = name === "main" ? kindOf(process.argv[3]) : "";
  const path = `${__dirname}/packs/${name}${kind}-${process.versions.v8}.cache`;
  const cache = readCache(path);
  const lessons = cache?.at(-1) ?? 0;
  const script = new Script(readFileSync(filename).toString(), { filename, cachedData: cache?.subarray(0, -1) });
  if (isWorthLearning && lessons < LESSONS && !script.cachedDataRejected) {
    if (learners.push({ path, script, lessons }) === 1) process.once("exit", learn);
  }
  return script.runInThisContext()(require, __dirname, loadPack);
}

function loadPack(name: string): readonly unknown[] {
  if (!packs.has(name)) packs.set(name, readPack(name));
  return packs.get(name) as readonly unknown[];
}

loadPack("main");
