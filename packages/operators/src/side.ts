/** The left input, or the only one, is 0. */
export type Side = 0 | 1;
