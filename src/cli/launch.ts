#!/usr/bin/env node
/** Starts the bundled command from V8's bytecode for it. Compiling it anew would take longer than a student's job does. */
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** Each has bytecode of its own, since reading what a command does not need takes time too. The others borrow the first. */
const COMMANDS = ["run", "asm", "machine"];

const command = COMMANDS.find((name) => name === process.argv[2]);
const filename = join(__dirname, "main.js");
const cache = join(__dirname, `v8-${process.versions.v8}-${command ?? COMMANDS[0]}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cache);
  } catch {
    return undefined;
  }
}

/** It holds the functions that have run, so it is written after a run, which uses those that matter most. */
function writeCache(script: Script): void {
  try {
    const draft = `${cache}.${process.pid}`;
    writeFileSync(draft, script.createCachedData());
    renameSync(draft, cache);
  } catch {
    // An installation that is read-only just starts more slowly.
  }
}

const cachedData = readCache();
const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
if (!cachedData && command) process.once("exit", (status) => status === 0 && writeCache(script));
script.runInThisContext()(require, __dirname);
