/** Shares out numbered pieces of work among workers that may die, and hands on the results in order. */

export interface Workers<Result> {
  readonly count: number;
  /** Does one or more pieces, from `start` and short of `end`. It rejects if the worker is lost. */
  run(start: number, end: number): Promise<readonly Result[]>;
  /** The result of a piece that has lost its worker even when it ran alone. */
  lost(piece: number, cause: unknown): Result;
}

interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly isRetry?: boolean;
}

const LONGEST_STRETCH = 48;

/** The pieces of one `group` are kept together, as far as can be, for what they share. */
export async function schedule<Result>(
  { total, group }: { readonly total: number; readonly group: number },
  workers: Workers<Result>,
  take: (result: Result, piece: number) => void,
  progress: (done: number) => void,
): Promise<void> {
  const returned: Stretch[] = [];
  const early = new Map<number, Result>();
  let [given, taken] = [0, 0];

  function nextStretch(): Stretch | undefined {
    if (returned.length > 0 || given === total) return returned.shift();
    // They grow shorter toward the end, so that all workers finish together.
    const share = Math.min(Math.ceil((total - given) / (2 * workers.count)), LONGEST_STRETCH);
    const start = given;
    given = Math.min(given + group * Math.ceil(share / group), total);
    return { start, end: given };
  }

  function finish(start: number, results: readonly Result[]): void {
    for (const [i, result] of results.entries()) early.set(start + i, result);
    for (; early.has(taken); taken++) {
      take(early.get(taken) as Result, taken);
      early.delete(taken);
    }
    progress(taken + early.size);
  }

  async function work(): Promise<void> {
    for (let stretch = nextStretch(); stretch; stretch = nextStretch()) {
      const { start, end, isRetry } = stretch;
      const results = await workers
        .run(start, end)
        .catch((cause: unknown) => (isRetry ? [workers.lost(start, cause)] : []));
      // Any of them may be to blame, so each gets another try, by itself.
      const singles = Array.from({ length: results.length > 0 ? 0 : end - start }, (_, i) => ({
        start: start + i,
        end: start + i + 1,
        isRetry: true,
      }));
      const rest = results.length > 0 && start + results.length < end ? [{ start: start + results.length, end }] : [];
      returned.unshift(...singles, ...rest);
      finish(start, results);
    }
  }

  await Promise.all(Array.from({ length: workers.count }, work));
}
