/** Passes control from one region to the next inside WebAssembly, which is far quicker than a return to JavaScript. */
import { ADDRESS_MASK, LINK_SIZE, LINKS, linksOffset, Offset } from "../memory.ts";
import type { Storage } from "../storage.ts";
import type { Compiled } from "./compile.ts";
import {
  block,
  type Code,
  callSlot,
  encodeModule,
  i32,
  jump,
  jumpIf,
  Label,
  Local,
  load,
  loop,
  set,
  store,
} from "./wasm.ts";

/** The words of a link. The tag is one more than the address, and so an empty link has none. */
const Word = { tag: 0, mode: 1, slot: 2, overrun: 3 } as const;
const WORDS = LINK_SIZE / 4;
const NO_MODE = -1;

/** As a region is called, but it never spends more than its fuel. */
type Follow = (address: number, conditionCode: number, fuel: number) => number;

function follower(links: number): Uint8Array<ArrayBuffer> {
  const locals = Array.from({ length: 5 }, (_, index) => new Local(index, "i32"));
  const [address, conditionCode, fuel, link, overrun] = locals;
  const [again, done] = [new Label(), new Label()];
  const word = (index: number): Code => load("i32", 4, link, links + 4 * index);
  const follow = [
    set(link, i32.mul(i32.and(i32.shrUnsigned(address, 1), LINKS - 1), LINK_SIZE)),
    jumpIf(i32.ne(word(Word.tag), i32.add(address, 1)), done),
    jumpIf(i32.ne(word(Word.mode), load("i32", 4, Offset.mode)), done),
    set(overrun, word(Word.overrun)),
    jumpIf(i32.lt(fuel, overrun), done),
    store("i32", 4, Offset.region, word(Word.slot)),
    set(address, callSlot(word(Word.slot), [address, conditionCode, i32.sub(fuel, overrun)])),
    set(conditionCode, load("i32", 4, Offset.conditionCode)),
    set(fuel, i32.add(load("i32", 4, Offset.fuel), overrun)),
    jumpIf(i32.gt(address, ADDRESS_MASK), done),
    jump(again),
  ];
  const report = [store("i32", 4, Offset.conditionCode, conditionCode), store("i32", 4, Offset.fuel, fuel), address];
  return encodeModule(3, locals, [block(done, loop(again, follow)), report], true);
}

export class Links {
  readonly follow: Follow;
  private readonly table: WebAssembly.Table;
  private readonly words: Int32Array;
  private readonly used = new Set<number>();

  constructor({ memory, size }: Storage, slots: number) {
    this.table = new WebAssembly.Table({ element: "anyfunc", initial: slots });
    this.words = new Int32Array(memory.buffer, linksOffset(size), LINKS * WORDS).fill(0);
    const module = new WebAssembly.Module(follower(linksOffset(size)));
    this.follow = new WebAssembly.Instance(module, { host: { memory, table: this.table } }).exports.run as Follow;
  }

  private indexOf(address: number): number {
    return ((address >> 1) & (LINKS - 1)) * WORDS;
  }

  place(slot: number, compiled: Compiled | undefined): void {
    this.table.set(slot, compiled?.run ?? null);
  }

  has(mode: number, address: number): boolean {
    const index = this.indexOf(address);
    return this.words[index + Word.tag] === address + 1 && this.words[index + Word.mode] === mode;
  }

  add(mode: number, address: number, slot: number, overrun: number): void {
    const index = this.indexOf(address);
    this.words[index + Word.tag] = address + 1;
    this.words[index + Word.mode] = mode;
    this.words[index + Word.slot] = slot;
    this.words[index + Word.overrun] = overrun;
    this.used.add(index);
  }

  remove(address: number): void {
    this.words[this.indexOf(address) + Word.mode] = NO_MODE;
  }

  clear(): void {
    for (const index of this.used) this.words[index + Word.mode] = NO_MODE;
    this.used.clear();
  }
}
