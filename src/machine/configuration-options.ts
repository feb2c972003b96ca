import { badStatement, type Word } from "./configuration-words.ts";

/** The operands of a device statement: a file, and then options, which are taken one by one. */
export class DeviceOptions {
  /** There is none for an asterisk, which leaves the device empty. */
  readonly file: Word | undefined;
  private left: readonly Word[];

  constructor([file, ...options]: readonly Word[]) {
    this.file = file?.text === "*" ? undefined : file;
    this.left = options;
  }

  /** Gives the last that matches, in any letter case. */
  private take(pattern: string): Word | undefined {
    const matches = this.left.filter(({ text }) => new RegExp(`^(${pattern})$`, "i").test(text));
    this.left = this.left.filter((word) => !matches.includes(word));
    return matches.at(-1);
  }

  has(pattern: string): boolean {
    return this.take(pattern) !== undefined;
  }

  /** Of words that contradict each other, gives the last in lower case. */
  choice<Name extends string>(...names: Name[]): Name | undefined {
    const chosen = this.take(names.join("|"))?.text.toLowerCase();
    return names.find((name) => name === chosen);
  }

  /** The value of NAME=VALUE. */
  value(name: string): Word | undefined {
    const word = this.take(`${name}=.*`);
    return word && { ...word, text: word.text.slice(name.length + 1) };
  }

  number(name: string, least = 0, most = Number.MAX_SAFE_INTEGER): number | undefined {
    const word = this.value(name);
    if (!word) return undefined;
    const number = /^\d+$/.test(word.text) ? Number(word.text) : Number.NaN;
    if (number >= least && number <= most) return number;
    const range = most === Number.MAX_SAFE_INTEGER ? "" : ` from ${least} to ${most}`;
    return badStatement(word, `${name} must be a whole number${range}`);
  }

  /** Takes all that is left. */
  rest(): readonly Word[] {
    const { left } = this;
    this.left = [];
    return left;
  }
}
