process.on("exit", () => require("node:fs").writeSync(2, `${process.resourceUsage().maxRSS}\n`));
