import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const CLI = fileURLToPath(new URL("../dist/cli.js", import.meta.url));
const REPORT_MEMORY = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

/** The seconds of the fastest of three runs. */
export function fastest(run) {
  const seconds = () => {
    const start = performance.now();
    run();
    return (performance.now() - start) / 1000;
  };
  return Math.min(seconds(), seconds(), seconds());
}

/** Runs the built command, which must succeed, and gives its time and its peak memory. */
export function greenbar(args) {
  let megabytes = 0;
  const seconds = fastest(() => {
    const { status, stderr } = spawnSync(process.execPath, ["--import", REPORT_MEMORY, CLI, ...args], {
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    });
    if (status > 4)
      throw new Error(`greenbar ${args.join(" ")} ended with status ${status}:\n${stderr.slice(0, 2000)}`);
    megabytes = Math.round(Number(stderr.trim().split("\n").at(-1)) / 1024);
  });
  return { seconds, megabytes };
}
