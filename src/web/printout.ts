/** Text as lines, which grows while a program runs. A line that starts with a form feed starts a page. */
export class Printout {
  readonly lines: string[] = [];
  /** In characters, of the longest line. */
  width = 0;

  add(text: string): void {
    if (text === "") return;
    for (const line of text.replace(/\n$/, "").split("\n")) {
      this.lines.push(line);
      this.width = Math.max(this.width, line.length);
    }
  }

  text(): string {
    return this.lines.map((line) => `${line}\n`).join("");
  }
}
