import {
  type AddressOperand,
  type BitField,
  FORBIDDEN_REGISTER_BITS,
  type Operand,
  type RegisterUse,
  writeField,
} from "../isa/formats.ts";
import type { Instruction } from "../isa/table.ts";
import { WARNING } from "../text/diagnostic.ts";
import { hex } from "../text/format.ts";
import type { Expression } from "./expression.ts";
import type { WrittenOperand } from "./operands.ts";
import { attempt, checkRange, fail, type Problem } from "./problems.ts";
import { addressOf, type Section } from "./sections.ts";
import { type BaseAndDisplacement, REGISTER_RANGE, type UsingTable } from "./using.ts";
import { type Environment, evaluate, evaluateAbsolute, lengthAttribute, numberIn, quote } from "./values.ts";

export interface InstructionContext {
  readonly environment: Environment;
  readonly usings: UsingTable;
  readonly sections: readonly Section[];
  readonly problems: Problem[];
}

export interface EncodedInstruction {
  /** All zeros if an operand is in error, so that it cannot run by mistake. */
  readonly bytes: Uint8Array;
  /** The addresses of the first and second storage operands, for the listing. */
  readonly addresses: readonly (number | undefined)[];
}

const REGISTER_RULES: Readonly<Record<RegisterUse, string>> = {
  general: "a general register",
  pair: "the even register of a pair",
  float: "a floating-point register: 0, 2, 4 or 6",
  extended: "a pair of floating-point registers: 0 or 4",
};

/** What ASSIST takes for a length that is left out. For XLIMD, 1 means up to the end of the program. */
const DEFAULT_COUNTS: Readonly<Record<string, number>> = { XREAD: 80, XPRNT: 133, XPNCH: 80, XDUMP: 4, XLIMD: 1 };

const BOUNDARY_NAMES: Readonly<Record<number, string>> = { 2: "halfword", 4: "fullword", 8: "doubleword" };

export function registerIn(expression: Expression, environment: Environment): number {
  return numberIn(expression, environment, 15, "a register");
}

export interface ResolvedAddress extends BaseAndDisplacement {
  readonly address: number;
}

/** An address with its base register written is taken as it is; for any other, the USINGs find one. */
export function resolveAddress(
  value: Expression,
  base: Expression | undefined,
  context: Omit<InstructionContext, "problems">,
): ResolvedAddress {
  const { environment, usings, sections } = context;
  const evaluated = evaluate(value, environment);
  const written = quote(environment, value);
  if (!base) return { ...usings.resolve(evaluated, value, written), address: addressOf(evaluated, sections) };
  if (evaluated.terms.length > 0) {
    fail(
      "needs-absolute",
      value,
      `${written} is an address, but with a base register written it must be a displacement`,
      {
        help: `leave out the base register, or subtract from ${written} the address that the register holds`,
      },
    );
  }
  const displacement = checkRange(evaluated.offset, 0, REGISTER_RANGE - 1, value, "a displacement");
  return { base: registerIn(base, environment), displacement, address: displacement };
}

class InstructionEncoder {
  readonly bytes: Uint8Array;
  readonly addresses: (number | undefined)[] = [];

  constructor(
    private readonly instruction: Instruction,
    private readonly context: InstructionContext,
  ) {
    this.bytes = new Uint8Array(instruction.length);
    this.put({ at: 0, bits: 16 }, instruction.opcode);
  }

  private put(field: BitField, value: number): void {
    writeField(this.bytes, field, value);
  }

  operand(operand: Operand, written: WrittenOperand | undefined): void {
    const { mnemonic } = this.instruction;
    const { environment } = this.context;
    if (!written) {
      if (operand.kind === "count")
        this.put(
          operand.displacement,
          DEFAULT_COUNTS[mnemonic] ?? fail("missing-operand", "operands", `${mnemonic} needs a length`),
        );
      return;
    }
    if (operand.kind === "address") {
      this.address(operand, written);
      return;
    }
    const { value, first, second } = written;
    if (first || second)
      fail(
        "bad-address-form",
        written,
        `${quote(environment, written)} is written as an address, but ${mnemonic} takes ${operand.kind === "register" ? "a register" : "a number"} here`,
      );
    if (operand.kind === "register") this.register(operand.use, operand.field, value);
    else if (operand.kind !== "count")
      this.put(
        operand.field,
        numberIn(
          value,
          environment,
          2 ** operand.field.bits - 1,
          operand.kind === "mask" ? "a mask" : "an immediate value",
        ),
      );
    else if (value.kind === "group") this.put(operand.base, registerIn(value, environment));
    else this.put(operand.displacement, numberIn(value, environment, REGISTER_RANGE - 1, "a length"));
  }

  private register(use: RegisterUse, field: BitField, expression: Expression): void {
    const register = registerIn(expression, this.context.environment);
    this.put(field, register);
    if (register & FORBIDDEN_REGISTER_BITS[use]) {
      const message = `${this.instruction.mnemonic} needs ${REGISTER_RULES[use]}, and this is ${register}`;
      this.context.problems.push({ id: "bad-register", at: expression, message });
    }
  }

  private address(operand: AddressOperand, written: WrittenOperand): void {
    const { value, first, second } = written;
    const { environment } = this.context;
    const hasBaseOnly = !operand.index && !operand.length;
    if (hasBaseOnly && second) {
      fail(
        "bad-address-form",
        written,
        `this operand of ${this.instruction.mnemonic} has no index and no length, only a base register`,
        {
          help: `write ${quote(environment, value)}(${quote(environment, second)})`,
        },
      );
    }
    const explicitBase = hasBaseOnly ? first : second;
    const column = operand === this.instruction.operands[0] && this.instruction.format !== "RX" ? 0 : 1;
    this.addresses[column] = 0;
    const { base, displacement, address } = resolveAddress(value, explicitBase, this.context);
    this.put(operand.base, base);
    this.put(operand.displacement, displacement);
    if (operand.index && first) this.put(operand.index, registerIn(first, environment));
    if (operand.length) this.put(operand.length, this.lengthCode(written, 2 ** operand.length.bits));
    this.addresses[column] = address;
    if (!explicitBase && !(first && base === 0)) this.checkAlignment(value, address);
  }

  private lengthCode({ value, first }: WrittenOperand, longest: number): number {
    const { environment } = this.context;
    const what = `a length in ${this.instruction.mnemonic}`;
    if (first)
      return Math.max(
        checkRange(evaluateAbsolute(first, environment, what), 0, longest, first, what, "bad-length") - 1,
        0,
      );
    const length = lengthAttribute(value, environment);
    const written = quote(environment, value);
    if (length > longest) {
      fail(
        "bad-length",
        value,
        `${written} is ${length} bytes long, and ${this.instruction.mnemonic} takes at most ${longest}`,
        { help: `give a length, as in ${written}(${longest})` },
      );
    }
    return Math.max(length - 1, 0);
  }

  private checkAlignment(at: Expression, address: number): void {
    const { boundary = 1, strict } = this.instruction.alignment ?? {};
    if (address % boundary === 0) return;
    const message = `${quote(this.context.environment, at)} is at ${hex(address, 6)}, and ${this.instruction.mnemonic} expects a ${BOUNDARY_NAMES[boundary]} boundary`;
    this.context.problems.push({ id: "unaligned", at, message, severity: strict ? WARNING : undefined });
  }
}

export function encodeInstruction(
  instruction: Instruction,
  written: readonly WrittenOperand[],
  context: InstructionContext,
): EncodedInstruction {
  const encoder = new InstructionEncoder(instruction, context);
  const outcomes = instruction.operands.map((operand, i) =>
    attempt(context.problems, () => {
      encoder.operand(operand, written[i]);
      return true;
    }),
  );
  return outcomes.every(Boolean) ? encoder : { bytes: encoder.bytes.fill(0), addresses: encoder.addresses };
}
