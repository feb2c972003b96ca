/** When translating pays. These were set by timing compilers and operating systems, whose code is mostly lukewarm. */

/** Translating an instruction costs about as much as interpreting it so many times. It is a power of two. */
export const HOT = 256;
/** One that has run so many times joins the region of a hot one. Its operands and targets are noted from half of that. */
export const WARM = 32;
/** Past twice that, only one run in so many is noted. It is a prime, so as not to fall in step with a loop. */
export const SAMPLE = 13;
/** Code that is hot again has been overwritten or outgrown, so it must be twice as hot each time, up to so many times. */
export const MOST_DOUBLINGS = 8;
/** Taking in another region's code saves the trips between the two, if that one is no larger than this. */
export const LARGEST_ABSORBED = 100;
/** A region is made anew after so many wrong guesses for each of its instructions. */
export const PATIENCE = 8;
/** Code that is half as hot joins a hot region's module, until that has so many instructions. */
export const LARGEST_MODULE = 4000;

/** A run that has interpreted so many instructions has lukewarm code enough to pay for the decoding loop. */
export const LUKEWARM = 100_000;
/** An instruction that is met for the first time counts as so many, since a large program is sure to need the loop. */
export const NOVELTY = 64;
