import { type Line, refuse } from "../../text/diagnostic.ts";
import { type Word, wordsOf } from "../configuration-words.ts";

export function badCommand({ place }: Word, message: string, help?: string): never {
  return refuse("bad-operator-command", message, { place, help });
}

/** What follows the name of a command. */
export class Operands {
  private readonly words: Word[];

  constructor(
    private readonly line: Line,
    readonly name: Word,
    private readonly usage: string,
  ) {
    this.words = wordsOf(line).slice(1);
  }

  /** All that follows one blank, as it was written. */
  text(): string {
    this.words.length = 0;
    return this.line.text.slice(this.name.place.start + this.name.place.length + 1).trimEnd();
  }

  rest(): Word[] {
    return this.words.splice(0);
  }

  /** Takes the next word, if it matches. */
  optional(pattern: RegExp): Word | undefined {
    return this.words.length > 0 && pattern.test(this.words[0].text) ? this.words.shift() : undefined;
  }

  required(pattern: RegExp, what: string): Word {
    return this.optional(pattern) ?? this.refuse(`${this.name.text} needs ${what}`);
  }

  /** Joins all the words that are left, which must be hexadecimal digits. */
  digits(isRightLength: (length: number) => boolean, what: string): string {
    const digits = this.words.map(({ text }) => text).join("");
    if (!/^[\da-f]+$/i.test(digits) || !isRightLength(digits.length)) this.refuse(`${this.name.text} needs ${what}`);
    this.words.length = 0;
    return digits;
  }

  end(): void {
    if (this.words.length > 0) this.refuse(`${this.name.text} has no use for ${this.words[0].text}`);
  }

  refuse(message: string): never {
    return badCommand(this.words[0] ?? this.name, message, `write it as ${this.usage}`);
  }
}
