// Each process adds a line to one file as it ends. A worker is ended by a signal.
process.on("SIGTERM", () => process.exit());
process.on("exit", () =>
  require("node:fs").appendFileSync(process.env.USAGE_FILE, `${JSON.stringify(process.resourceUsage())}\n`),
);
