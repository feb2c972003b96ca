/** The command. A run with no options, which is what students wait for most often, does without the parser of options. */
import { perform } from "./terminal.ts";

async function obey([command, ...operands]: readonly string[]): Promise<void> {
  const isPlainRun = command === "run" && operands.length > 0 && !operands.some((word) => word.startsWith("-"));
  if (!isPlainRun) return (await import("./commands.ts")).parseAndPerform();
  const { runCommand } = await import("./run.ts");
  return perform(false, (terminal) => runCommand(operands, { engine: "auto" }, terminal));
}

// All output has been written, and taking the heap apart would only cost time.
void obey(process.argv.slice(2)).then(() => process.exit());
