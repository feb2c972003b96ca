export interface ConstantType {
  readonly description: string;
  /** The length and boundary that it has without a length modifier. With none, the value gives the length. */
  readonly length?: number;
  readonly boundary: number;
  readonly shortest: number;
  readonly longest: number;
  /** The type attribute that it has with a length modifier, if that is another. */
  readonly explicit?: string;
  readonly isAddress?: boolean;
  readonly scales?: readonly [least: number, most: number];
}

const varying = (description: string, longest: number): ConstantType => ({
  description,
  boundary: 1,
  shortest: 1,
  longest,
});

function fixed(description: string, length: number): ConstantType {
  return { description, length, boundary: length, shortest: 1, longest: 8, explicit: "G", scales: [-187, 346] };
}

function floating(description: string, length: number): ConstantType {
  const longest = Math.max(length, 8);
  return {
    description,
    length,
    boundary: Math.min(length, 8),
    shortest: 1,
    longest,
    explicit: "K",
    scales: [0, longest === 8 ? 14 : 28],
  };
}

function address(description: string, length: number, shortest: number): ConstantType {
  return { description, length, boundary: length, shortest, longest: length, explicit: "R", isAddress: true };
}

export const CONSTANT_TYPES = {
  C: varying("character", 256),
  X: varying("hexadecimal", 256),
  B: varying("binary", 256),
  P: varying("packed decimal", 16),
  Z: varying("zoned decimal", 16),
  F: fixed("fullword", 4),
  H: fixed("halfword", 2),
  E: floating("short floating-point", 4),
  D: floating("long floating-point", 8),
  L: floating("extended floating-point", 16),
  A: address("address", 4, 1),
  Y: address("halfword address", 2, 1),
  S: address("base and displacement", 2, 2),
  V: address("external address", 4, 3),
  Q: address("external dummy section", 4, 1),
} satisfies Record<string, ConstantType>;

export const DOUBLEWORD = fixed("doubleword", 8);

export type TypeLetter = keyof typeof CONSTANT_TYPES;
