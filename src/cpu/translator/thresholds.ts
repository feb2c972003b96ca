/** When translating pays. These were set by timing compilers and operating systems, whose code is mostly lukewarm. */

/** Translating an instruction costs about as much as interpreting it so many times. */
export const HOT = 250;
/** One that has run so many times joins the region of a hot one. Its operands and targets are noted from half of that. */
export const WARM = 30;
/** Past twice that, only one run in so many is noted. It is a prime, so as not to fall in step with a loop. */
export const SAMPLE = 13;
/** Code that is hot again has been overwritten or outgrown, so it must be twice as hot each time, up to so many times. */
export const MOST_DOUBLINGS = 8;
/** Taking in another region's code saves the trips between the two, if that one is no larger than this. */
export const LARGEST_ABSORBED = 100;
/** A region is made anew after so many wrong guesses for each of its instructions. */
export const PATIENCE = 8;

/** A run that has interpreted so many instructions has lukewarm code enough to pay for the decoding loop. */
export const LUKEWARM = 100_000;
/** An instruction that is met for the first time counts as so many, since a large program is sure to need the loop. */
export const NOVELTY = 64;
/** From then on the profile watches about so many instructions at a time, and lets the loop run so many unseen. */
export const WATCHED = 64;
export const UNWATCHED = 32_768;
/** One that it watches counts as so many. That is fewer than it stands for, since the loop runs them more cheaply. */
export const WEIGHT = 2;
/** A run that has looked away so many times is likely to go on, and a watched instruction then counts for more. */
export const LONG_RUN = 3000;
export const LATE_WEIGHT = 8;
