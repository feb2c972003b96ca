import type { Expression, ExpressionScanner } from "./expression.ts";
import type { Span } from "./problems.ts";

/** An operand of a machine instruction: `value`, `value(first)`, `value(first,second)` or `value(,second)`. */
export interface WrittenOperand extends Span {
  readonly value: Expression;
  readonly first?: Expression;
  readonly second?: Expression;
}

export function readOperand(scanner: ExpressionScanner): WrittenOperand {
  const start = scanner.position;
  const value = scanner.expression();
  if (!scanner.accept("(")) return { value, first: undefined, second: undefined, start, end: scanner.position };
  const first = scanner.peek() === "," ? undefined : scanner.expression();
  const second = scanner.accept(",") ? scanner.expression() : undefined;
  scanner.expect(")");
  return { value, first, second, start, end: scanner.position };
}
