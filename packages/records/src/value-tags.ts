/** The first byte of an encoded value. These numbers are part of the checkpoint format. */
export const UNDEFINED = 0;
export const NULL = 1;
export const FALSE = 2;
export const TRUE = 3;
export const INT32 = 4;
export const FLOAT64 = 5;
/** Latin-1 after a one-byte length. */
export const SHORT_TEXT = 6;
export const ASCII_TEXT = 7;
/** UTF-16, which unlike UTF-8 keeps a lone surrogate. */
export const WIDE_TEXT = 8;
export const ARRAY = 9;
export const SHAPED_OBJECT = 10;
export const NAMED_OBJECT = 11;
export const DATE = 12;
export const BIGINT = 13;
export const MAP = 14;
export const SET = 15;
export const BYTES = 16;
export const BUFFER = 17;
