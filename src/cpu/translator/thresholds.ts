/** When translating pays. These were set by timing compilers and operating systems, whose code is mostly lukewarm. */

/** Translating an instruction costs about as much as interpreting it so many times. This and the next are powers of two. */
export const HOT = 256;
/** The decoding loop is far quicker than the interpreter, so with that it takes this many. */
export const HOT_IN_LOOP = 16_384;
/** A long run is likely to go on, so that halves each time that the loop has run so many instructions. */
export const LONG_RUN = 32e6;
/** Translating much at once costs a tenth as much for each. So many blocks that grow lukewarm together need only be `HOT`. */
export const CROWD = 1600;

/** Code that has run this many times less often than hot code joins its region. */
export const WARM_RATIO = 4;
/** In a crowd there is little time to learn the paths, and a region that lacked one would be left at every turn. */
export const WARM_IN_CROWD = 4;
/** The interpreter notes operands and targets from the first of these counts, and past the second only now and then. */
export const [FIRST_NOTED, LAST_NOTED] = [16, 64];
/** That is once in so many runs. It is a prime, so as not to fall in step with a loop. */
export const SAMPLE = 13;
/** Code that the decoding loop has run less often than this power of two is never warm. */
export const LUKEWARM = 64;

/** Code that is hot again has been overwritten or outgrown, so it must be twice as hot each time, up to so many times. */
export const MOST_DOUBLINGS = 8;
/** Taking in another region's code saves the trips between the two, if that one is no larger than this. */
export const LARGEST_ABSORBED = 100;
/** A region is made anew after so many wrong guesses for each of its instructions. */
export const PATIENCE = 8;
/** Code that is half as hot joins a hot region's module, until that has so many instructions. */
export const LARGEST_MODULE = 4000;
/** So many pieces of such code make a module by themselves. */
export const MANY_CANDIDATES = 32;

/** A run that has interpreted so many instructions has lukewarm code enough to pay for the decoding loop. */
export const LONGEST_WATCH = 100_000;
/** An instruction that is met for the first time counts as so many, since a large program is sure to need the loop. */
export const NOVELTY = 500;
/** The full loop replaces the lean one after so many decimal or floating-point instructions, and one more in so many that it runs. */
export const [HEAVY_PATIENCE, HEAVY_SPACING] = [10_000, 200];
