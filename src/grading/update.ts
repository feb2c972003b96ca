/** Records expectations. Only the values that change are written anew, so the rest of the file stays as it is, to the byte. */
import {
  Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  type Pair,
  type Range,
  visit,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import type { Recording, Written } from "./case.ts";
import type { Edit } from "./text-file.ts";
import { isEmptyNode, YamlFile } from "./yaml-value.ts";

/** New values, by their keys. */
type Tree = Map<string, Tree | Written>;

const STEP = 2;
const rangeOf = (node: unknown): Range => (node as Node).range as Range;

function treeOf(recordings: readonly Recording[]): Tree {
  const tree: Tree = new Map();
  for (const recording of recordings) {
    if (!("value" in recording)) continue;
    const keys = ["expect", ...recording.keys];
    const parent = keys
      .slice(0, -1)
      .reduce((above, key) => above.set(key, above.get(key) ?? new Map()).get(key) as Tree, tree);
    parent.set(keys[keys.length - 1], recording.value);
  }
  return tree;
}

/** What follows the colon of a key in column 1. */
function afterColon(value: Tree | Written, isFlow: boolean): string {
  const document = new Document(new Map([["k", value]]), { schema: "failsafe", aliasDuplicateObjects: false });
  visit(document, {
    Collection(_, node, path) {
      node.flow = path.length > 1 && (isFlow || isSeq(node));
    },
    Scalar(key, node) {
      const text = String(node.value);
      const fitsBlock = !isFlow && key === "value" && /^[^\n]*\n/.test(text) && !/[^\P{Cc}\n]/u.test(text);
      if (fitsBlock) node.type = "BLOCK_LITERAL";
      else if (/^$|\p{Cc}/u.test(text)) node.type = "QUOTE_DOUBLE";
    },
  });
  const options = { lineWidth: 0, doubleQuotedAsJSON: true, flowCollectionPadding: false, indent: STEP };
  return document.toString(options).slice("k:".length).replace(/\n$/, "");
}

const indented = (text: string, column: number): string => text.replace(/\n(?=.)/g, `\n${" ".repeat(column)}`);

class Editor {
  readonly edits: Edit[] = [];

  constructor(private readonly text: string) {}

  private columnOf(node: unknown): number {
    const [start] = rangeOf(node);
    return start - this.text.lastIndexOf("\n", start - 1) - 1;
  }

  private lineEnd(at: number): number {
    const end = this.text.indexOf("\n", at);
    return end < 0 ? this.text.length : end;
  }

  /** Just after its last character that is no comment and no blank. */
  private endOf(node: unknown): number {
    const last: unknown = (isMap(node) || isSeq(node)) && !node.flow ? node.items.at(-1) : undefined;
    if (last) return this.endOf(isMap(node) ? ((last as Pair).value ?? (last as Pair).key) : last);
    return this.text.slice(0, rangeOf(node)[1]).trimEnd().length;
  }

  /** A block of text would swallow a comment after it that is indented as far as it is, so then the text is quoted. */
  private valueText(value: Tree | Written, column: number, end: number): string {
    const next = /\n( *)\S/.exec(this.text.slice(end))?.[1].length ?? 0;
    return indented(afterColon(value, next >= column + STEP), column);
  }

  private replace({ key, value: old }: Pair, value: Tree | Written, isFlow: boolean): void {
    const { text } = this;
    const colon = /^ *:( +[&!]\S+)*/.exec(text.slice(rangeOf(key)[1]))?.[0];
    const start = rangeOf(key)[1] + (colon?.length ?? 0);
    const valueEnd = isEmptyNode(old) ? start : this.endOf(old);
    if (isFlow || !colon) {
      this.edits.push({ start, end: valueEnd, text: (colon ? "" : ":") + afterColon(value, true) });
      return;
    }
    const end = this.lineEnd(valueEnd);
    const isBlock = isScalar(old) && /^BLOCK/.test(old.type ?? "");
    const [from] = isEmptyNode(old) ? [start] : rangeOf(old);
    const inside = isSeq(old) || isMap(old) ? this.betweenItems(old) : "";
    const around = isBlock
      ? [text.slice(start, this.lineEnd(from))]
      : [text.slice(start, from), inside, text.slice(valueEnd, end)];
    const comments = (around.join("\n").match(/ *#.*/g) ?? []).map((comment) => comment.replace(/^#/, " #")).join("");
    this.edits.push({ start, end, text: this.valueText(value, this.columnOf(key), end).replace(/$/m, () => comments) });
  }

  /** Its punctuation and its comments. */
  private betweenItems(collection: YAMLMap | YAMLSeq): string {
    let [between, at] = ["", rangeOf(collection)[0]];
    visit(collection, {
      Scalar: (_, node) => {
        between += `${this.text.slice(at, rangeOf(node)[0])}\n`;
        at = rangeOf(node)[1];
      },
    });
    return between + this.text.slice(at, this.endOf(collection));
  }

  private add(map: YAMLMap, key: string, value: Tree | Written): void {
    const last = map.items.at(-1);
    if (map.flow) {
      const at = last ? this.endOf(last.value ?? last.key) : rangeOf(map)[0] + 1;
      const pairs = [...(last || this.edits.at(-1)?.start === at ? [""] : []), `${key}:${afterColon(value, true)}`];
      this.edits.push({ start: at, end: at, text: pairs.join(", ") });
      return;
    }
    const [at, column] = [this.lineEnd(this.endOf(map)), this.columnOf(map.items[0].key)];
    this.edits.push({ start: at, end: at, text: `\n${" ".repeat(column)}${key}:${this.valueText(value, column, at)}` });
  }

  /** Item by item, so that a table keeps its layout. Says whether it could. */
  private updateItems(old: unknown, value: Written): boolean {
    const isAlike = (node: unknown, each: Written): boolean =>
      typeof each === "string"
        ? isScalar(node)
        : isSeq(node) && node.items.length === each.length && each.every((item, i) => isAlike(node.items[i], item));
    if (!isSeq(old) || !isAlike(old, value)) return false;
    for (const [i, item] of old.items.entries()) {
      if (!isScalar(item)) this.updateItems(item, value[i]);
      else if (item.value !== value[i]) {
        this.edits.push({
          start: rangeOf(item)[0],
          end: this.endOf(item),
          text: afterColon([value[i]], true).slice(2, -1),
        });
      }
    }
    return true;
  }

  /** A set of keys that is an alias belongs to another case, and is left alone. */
  update(map: YAMLMap, tree: Tree): void {
    for (const [key, value] of tree) {
      const pair = map.items.find((each) => isScalar(each.key) && each.key.value === key);
      if (!pair) this.add(map, key, value);
      else if (!(value instanceof Map)) {
        this.updateItems(pair.value, value) || this.replace(pair, value, map.flow === true);
      } else if (isMap(pair.value)) this.update(pair.value, value);
      else if (!isAlias(pair.value)) this.replace(pair, value, map.flow === true);
    }
  }
}

/** `recordings` go by the index of the case. */
export function editsFor(path: string, text: string, recordings: ReadonlyMap<number, readonly Recording[]>): Edit[] {
  const cases = new YamlFile(path, text).document.get("cases", true);
  const editor = new Editor(text);
  for (const [index, ofCase] of recordings) {
    const map = isSeq(cases) ? cases.items[index] : undefined;
    if (isMap(map)) editor.update(map, treeOf(ofCase));
  }
  return editor.edits;
}
