/** So that short runs meet all that long ones do: profiles, wrong guesses and regions that are made anew. */
export const HASTY = {
  WATCHED: { hot: 32, warm: 4, widest: 400 },
  HECTIC: { hot: 256, warm: 32, widest: 100 },
  BUSY: { hot: 128, warm: 32, widest: 100 },
  CALM: { hot: 64, warm: 8, widest: 400 },
  CROWDED: { hot: 32, warm: 2, widest: 0 },
  ADVANCE_SPACING: 0,
  SEASON: 2000,
  CALM_SPACING: 20,
  HECTIC_SPACING: 5,
  SUBROUTINE_PATIENCE: 2,
  CROWD: 6,
  MANY_CANDIDATES: 2,
  FIRST_NOTED: 2,
  LUKEWARM: 8,
  LONGEST_WATCH: 500,
  APPRAISED: 40,
};
