/** A scenario has failed once it has crashed so many threads. */
export const MOST_CRASHES = 3;

/** Or once so many processes in a row have vanished over it alone, with nothing saved. */
export const MOST_LOSSES = 5;
