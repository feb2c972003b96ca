import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const REPORT_MEMORY = fileURLToPath(new URL("report-memory.cjs", import.meta.url));
// Node reads these certificates before it runs anything, which is no part of greenbar's time.
delete process.env.NODE_EXTRA_CA_CERTS;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

function secondsOf(run) {
  const start = performance.now();
  run();
  return (performance.now() - start) / 1000;
}

/** The seconds of the fastest of three runs. */
export function fastest(run) {
  return Math.min(secondsOf(run), secondsOf(run), secondsOf(run));
}

/**
 * The median seconds of two commands, and the median of each turn's ratio. They take turns so that both meet the same
 * load. The first must succeed.
 */
export function sideBySide(ours, theirs, { turns = 11, ...options } = {}) {
  const run = (command) => {
    const { status, stderr } = spawnSync(command[0], command.slice(1), options);
    if (command === ours && status > 4) throw new Error(`${command.join(" ")} ended with status ${status}:\n${stderr}`);
  };
  const times = Array.from({ length: turns }, () => [ours, theirs].map((command) => secondsOf(() => run(command))));
  return [([own]) => own, ([, other]) => other, ([own, other]) => own / other].map((figure) =>
    median(times.map(figure)),
  );
}

/** Runs the built command, which must succeed, and gives its time and its peak memory. */
export function greenbar(args) {
  let megabytes = 0;
  const seconds = fastest(() => {
    const { status, stderr } = spawnSync(process.execPath, ["--require", REPORT_MEMORY, CLI, ...args], {
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    });
    if (status > 4)
      throw new Error(`greenbar ${args.join(" ")} ended with status ${status}:\n${stderr.slice(0, 2000)}`);
    megabytes = Math.round(Number(stderr.trim().split("\n").at(-1)) / 1024);
  });
  return { seconds, megabytes };
}
