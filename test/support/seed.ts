import fc from "fast-check";

// The same cases on every run. SEED and RUNS in the environment give others, and more.
fc.configureGlobal({ seed: Number(process.env.SEED ?? 360), numRuns: Number(process.env.RUNS ?? 100) });
