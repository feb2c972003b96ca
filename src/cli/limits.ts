import { InvalidArgumentError, Option } from "commander";
import { Refusal } from "../text/diagnostic.ts";
import { checkedLimits, type Limits } from "../text/limits.ts";

const UNITS: Readonly<Record<string, number>> = { "": 1, K: 2 ** 10, M: 2 ** 20, G: 2 ** 30 };

function addLimit(text: string, earlier: Limits = {}): Limits {
  const [, name, digits, unit] = /^([\w-]+)=(\d[\d,_]*(?:\.\d+)?)([KMG]?)B?$/i.exec(text) ?? [];
  if (!name || (unit && !/size$/i.test(name))) {
    throw new InvalidArgumentError("It must be a name, an equals sign and a number, as in lines=5000 or file-size=1G.");
  }
  try {
    const value = Number(digits.replace(/[,_]/g, "")) * UNITS[unit.toUpperCase()];
    return { ...earlier, ...checkedLimits({ [name]: value }) };
  } catch (thrown) {
    if (!(thrown instanceof Refusal)) throw thrown;
    const [{ message, help }] = thrown.diagnostics;
    throw new InvalidArgumentError(`${message[0].toUpperCase()}${message.slice(1)}${help ? `: ${help}` : "."}`);
  }
}

/** `--max`, which gives the command's options their `max`. */
export const limitsOption = (): Option =>
  new Option(
    "--max <name=n>",
    "set a limit, such as seconds=10 or file-size=1G; may be repeated (greenbar --help lists them)",
  ).argParser(addLimit);
