/** By engine: a run that ends within so many instructions makes no WebAssembly, and never loads the translator. */
export const WARM_UP = { translate: 0, auto: 10_000, interpret: 100_000 } as const;
