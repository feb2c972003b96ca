/** The 32-bit instructions of ESA/390 and z/Architecture that present-day courses use. */
import type { ShapeName } from "./formats.ts";

/** One that differs from an older instruction only in how its operand is written acts as that one. */
export type LaterRow = [mnemonic: string, opcode: number, shape: ShapeName, description: string, actsAs?: string];

export const LATER: LaterRow[] = [
  ["AHI", 0xa70a, "RI", "Add halfword immediate"],
  ["BAS", 0x4d00, "RX", "Branch and save"],
  ["BASR", 0x0d00, "RR", "Branch and save"],
  ["BRAS", 0xa705, "RELATIVE", "Branch relative and save", "BAS"],
  ["BRASL", 0xc005, "RELATIVE_LONG", "Branch relative and save long", "BAS"],
  ["BRC", 0xa704, "RELATIVE_MASK", "Branch relative on condition", "BC"],
  ["BRCL", 0xc004, "RELATIVE_LONG_MASK", "Branch relative on condition long", "BC"],
  ["BRCT", 0xa706, "RELATIVE", "Branch relative on count", "BCT"],
  ["BRXH", 0x8400, "RELATIVE_INDEX", "Branch relative on index high", "BXH"],
  ["BRXLE", 0x8500, "RELATIVE_INDEX", "Branch relative on index low or equal", "BXLE"],
  ["CHI", 0xa70e, "RI", "Compare halfword immediate"],
  ["IPM", 0xb222, "RRE_ONE", "Insert program mask"],
  ["LARL", 0xc000, "RELATIVE_LONG", "Load address relative long", "LA"],
  ["LHI", 0xa708, "RI", "Load halfword immediate", "LA"],
  ["MHI", 0xa70c, "RI", "Multiply halfword immediate"],
  ["MS", 0x7100, "RX", "Multiply single"],
  ["MSR", 0xb252, "RRE", "Multiply single"],
  ["TMLH", 0xa700, "RI", "Test under mask, left half"],
  ["TMLL", 0xa701, "RI", "Test under mask, right half"],
];

/** The long-displacement forms: the first and the last byte of each, by the mnemonic that it adds a Y to. */
export const LONG_DISPLACEMENT: Readonly<Record<string, number>> = {
  A: 0xe35a,
  AH: 0xe37a,
  AL: 0xe35e,
  C: 0xe359,
  CDS: 0xeb31,
  CH: 0xe379,
  CL: 0xe355,
  CLI: 0xeb55,
  CLM: 0xeb21,
  CS: 0xeb14,
  CVB: 0xe306,
  CVD: 0xe326,
  IC: 0xe373,
  ICM: 0xeb81,
  L: 0xe358,
  LA: 0xe371,
  LD: 0xed65,
  LE: 0xed64,
  LH: 0xe378,
  LM: 0xeb98,
  MH: 0xe37c,
  MS: 0xe351,
  MVI: 0xeb52,
  N: 0xe354,
  NI: 0xeb54,
  O: 0xe356,
  OI: 0xeb56,
  S: 0xe35b,
  SH: 0xe37b,
  SL: 0xe35f,
  ST: 0xe350,
  STC: 0xe372,
  STCM: 0xeb2d,
  STD: 0xed67,
  STE: 0xed66,
  STH: 0xe370,
  STM: 0xeb90,
  TM: 0xeb51,
  X: 0xe357,
  XI: 0xeb57,
};

/** Other names for the same instructions. */
export const SYNONYMS: Readonly<Record<string, string>> = {
  JAS: "BRAS",
  JASL: "BRASL",
  JC: "BRC",
  JLC: "BRCL",
  JCT: "BRCT",
  JXH: "BRXH",
  JXLE: "BRXLE",
  TMH: "TMLH",
  TML: "TMLL",
};
