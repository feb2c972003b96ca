/** A small WebAssembly encoder: expressions as values, and a module of one function over one memory. */

export type ValueType = "i32" | "i64";

export class Local {
  constructor(
    readonly index: number,
    readonly type: ValueType,
  ) {}
}

/** Names a block or a loop. The encoder turns it into a depth. */
export class Label {}

/** A number is an i32 constant, a bigint an i64 constant, a local its value, and a list a sequence. */
export type Code = number | bigint | Local | ((out: Encoder) => void) | readonly Code[];

const TYPE_CODES = { i32: 0x7f, i64: 0x7e } as const;
const NO_RESULT = 0x40;
const END = 0x0b;

class Encoder {
  readonly bytes: number[] = [];
  private readonly labels: Label[] = [];

  put(...bytes: number[]): void {
    for (const byte of bytes) this.bytes.push(byte);
  }

  unsigned(value: number): void {
    let rest = value;
    for (; rest > 0x7f; rest >>>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    this.bytes.push(rest);
  }

  private signed32(value: number): void {
    let rest = value | 0;
    for (; rest < -64 || rest > 63; rest >>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    this.bytes.push(rest & 0x7f);
  }

  private signed64(value: bigint): void {
    let rest = BigInt.asIntN(64, value);
    for (; rest < -64n || rest > 63n; rest >>= 7n) this.bytes.push(Number(rest & 0x7fn) | 0x80);
    this.bytes.push(Number(rest & 0x7fn));
  }

  code(code: Code): void {
    if (typeof code === "function") {
      code(this);
    } else if (code instanceof Local) {
      this.bytes.push(0x20);
      this.unsigned(code.index);
    } else if (typeof code === "number") {
      this.bytes.push(0x41);
      this.signed32(code);
    } else if (typeof code === "bigint") {
      this.bytes.push(0x42);
      this.signed64(code);
    } else {
      for (const part of code) this.code(part);
    }
  }

  nested(opcode: number, label: Label, body: Code): void {
    this.bytes.push(opcode, NO_RESULT);
    this.labels.push(label);
    this.code(body);
    this.labels.pop();
    this.bytes.push(END);
  }

  depth(label: Label): void {
    this.unsigned(this.labels.length - 1 - this.labels.lastIndexOf(label));
  }
}

function operator(opcode: number): (...operands: Code[]) => Code {
  return (...operands) =>
    (out) => {
      out.code(operands);
      out.bytes.push(opcode);
    };
}

/** Works out at once what two constants give, so that a template can tell a known address or length by its type. */
function folding(opcode: number, fold: (a: number, b: number) => number | boolean): (a: Code, b: Code) => Code {
  const general = operator(opcode);
  return (a, b) => (typeof a === "number" && typeof b === "number" ? Number(fold(a, b)) | 0 : general(a, b));
}

/** The same, for an operation in which a zero on the right changes nothing. */
function ignoringZero(opcode: number, fold: (a: number, b: number) => number): (a: Code, b: Code) => Code {
  const general = folding(opcode, fold);
  return (a, b) => (b === 0 ? a : general(a, b));
}

const [isZero, and] = [operator(0x45), folding(0x71, (a, b) => a & b)];

export const i32 = {
  isZero: (a: Code): Code => (typeof a === "number" ? Number(a === 0) : isZero(a)),
  eq: folding(0x46, (a, b) => a === b),
  ne: folding(0x47, (a, b) => a !== b),
  lt: folding(0x48, (a, b) => a < b),
  ltUnsigned: folding(0x49, (a, b) => a >>> 0 < b >>> 0),
  gt: folding(0x4a, (a, b) => a > b),
  gtUnsigned: folding(0x4b, (a, b) => a >>> 0 > b >>> 0),
  le: folding(0x4c, (a, b) => a <= b),
  add: ignoringZero(0x6a, (a, b) => a + b),
  sub: ignoringZero(0x6b, (a, b) => a - b),
  mul: folding(0x6c, Math.imul),
  and: (a: Code, b: Code): Code => (a === 0 || b === 0 ? 0 : and(a, b)),
  or: ignoringZero(0x72, (a, b) => a | b),
  xor: ignoringZero(0x73, (a, b) => a ^ b),
  shl: ignoringZero(0x74, (a, b) => a << b),
  shr: ignoringZero(0x75, (a, b) => a >> b),
  shrUnsigned: ignoringZero(0x76, (a, b) => a >>> b),
  low: operator(0xa7),
  extendHalfword: operator(0xc1),
};

export const i64 = {
  isZero: operator(0x50),
  eq: operator(0x51),
  ne: operator(0x52),
  lt: operator(0x53),
  ltUnsigned: operator(0x54),
  gt: operator(0x55),
  gtUnsigned: operator(0x56),
  leadingZeros: operator(0x79),
  add: operator(0x7c),
  sub: operator(0x7d),
  mul: operator(0x7e),
  div: operator(0x7f),
  divUnsigned: operator(0x80),
  and: operator(0x83),
  or: operator(0x84),
  xor: operator(0x85),
  shl: operator(0x86),
  shr: operator(0x87),
  shrUnsigned: operator(0x88),
  signed: operator(0xac),
  unsigned: operator(0xad),
};

const selection = operator(0x1b);

/** Works out both alternatives. */
export function choose(condition: Code, then: Code, otherwise: Code): Code {
  if (typeof condition === "number") return condition ? then : otherwise;
  return selection(then, otherwise, condition);
}

export const least = (a: Code, b: Code): Code => choose(i32.lt(a, b), a, b);

/** Bytes in one access to memory. */
export type Width = 1 | 2 | 4 | 8;

const LOADS = { i32: { 1: 0x2d, 2: 0x2f, 4: 0x28, 8: 0 }, i64: { 1: 0x31, 2: 0x33, 4: 0x35, 8: 0x29 } } as const;
const STORES = { i32: { 1: 0x3a, 2: 0x3b, 4: 0x36, 8: 0 }, i64: { 1: 0x3c, 2: 0x3d, 4: 0x3e, 8: 0x37 } } as const;

function access(opcode: number, operands: Code, offset: number): Code {
  return (out) => {
    out.code(operands);
    out.put(opcode, 0);
    out.unsigned(offset);
  };
}

/** Extends with zeros. */
export function load(type: ValueType, width: Width, address: Code, offset = 0): Code {
  return access(LOADS[type][width], address, offset);
}

export function store(type: ValueType, width: Width, address: Code, value: Code, offset = 0): Code {
  return access(STORES[type][width], [address, value], offset);
}

export function set(local: Local, value: Code): Code {
  return (out) => {
    out.code(value);
    out.bytes.push(0x21);
    out.unsigned(local.index);
  };
}

/** A jump to the label leaves the block. */
export function block(label: Label, body: Code): Code {
  return (out) => out.nested(0x02, label, body);
}

/** A jump to the label starts the loop again. */
export function loop(label: Label, body: Code): Code {
  return (out) => out.nested(0x03, label, body);
}

export function when(condition: Code, then: Code, otherwise?: Code): Code {
  if (typeof condition === "number") return condition ? then : (otherwise ?? []);
  const body: Code = otherwise === undefined ? then : [then, (out) => out.put(0x05), otherwise];
  return [condition, (out) => out.nested(0x04, new Label(), body)];
}

export function jump(label: Label): Code {
  return (out) => {
    out.bytes.push(0x0c);
    out.depth(label);
  };
}

export function jumpIf(condition: Code, label: Label): Code {
  if (typeof condition === "number") return condition ? jump(label) : [];
  return (out) => {
    out.code(condition);
    out.bytes.push(0x0d);
    out.depth(label);
  };
}

/** The last label also serves any index past the end. */
export function jumpBy(index: Code, labels: readonly Label[]): Code {
  return (out) => {
    out.code(index);
    out.bytes.push(0x0e);
    out.unsigned(labels.length - 1);
    for (const label of labels) out.depth(label);
  };
}

/** Calls the function in a slot of `host.table`, which has the type of this one. */
export function callSlot(slot: Code, operands: Code): Code {
  return (out) => {
    out.code([operands, slot]);
    out.put(0x11, 0, 0);
  };
}

function sizeOf(length: number): number[] {
  const out = new Encoder();
  out.unsigned(length);
  return out.bytes;
}

const sized = (content: readonly number[]): number[] => [...sizeOf(content.length), ...content];

/** A module that imports `host.memory` and exports `run`. The first `parameters` locals and the result are i32. */
export function encodeModule(
  parameters: number,
  locals: readonly Local[],
  body: Code,
  importsTable = false,
): Uint8Array<ArrayBuffer> {
  const out = new Encoder();
  out.unsigned(locals.length - parameters);
  for (const { type } of locals.slice(parameters)) out.put(1, TYPE_CODES[type]);
  out.code(body);
  out.put(END);
  const name = (text: string): number[] => sized([...text].map((character) => character.charCodeAt(0)));
  const oneItem = (section: number, item: number[]): number[] => [section, ...sized([1, ...item])];
  const memory = [...name("host"), ...name("memory"), 0x02, 0x00, 0];
  const table = [...name("host"), ...name("table"), 0x01, 0x70, 0x00, 0];
  const bodyHead = [1, ...sizeOf(out.bytes.length)];
  const head = [
    ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...oneItem(1, [0x60, ...sized(Array(parameters).fill(TYPE_CODES.i32)), 1, TYPE_CODES.i32]),
    ...(importsTable ? [2, ...sized([2, ...memory, ...table])] : oneItem(2, memory)),
    ...oneItem(3, [0]),
    ...oneItem(7, [...name("run"), 0x00, 0]),
    ...[10, ...sizeOf(bodyHead.length + out.bytes.length), ...bodyHead],
  ];
  const module = new Uint8Array(head.length + out.bytes.length);
  module.set(head);
  module.set(out.bytes, head.length);
  return module;
}
