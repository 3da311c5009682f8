/**
 * Where the whole records lie in a piece of UTF-8. Framers see its bytes as a Latin-1 string: every mark that they
 * look for is ASCII, so an index is a byte offset, and a piece that is all ASCII needs no second decoding.
 */
export interface Frames {
  readonly starts: number[];
  readonly ends: number[];
  /** The next piece starts here. */
  readonly consumed: number;
  /** How many line ends come before `consumed`. */
  readonly lineEnds: number;
  /** Why nothing after `consumed` can be read. */
  readonly fault?: string | undefined;
}

/** A framer has no memory: it can start again at `consumed`, or at the end of any record. */
export interface Framer {
  (text: string, isLast: boolean, firstLine?: number): Frames;
  /** Whether every line end ends a record. */
  readonly cutsLines?: boolean;
}

/** Text as a framer sees it. */
export const viewOf = (text: string): string => Buffer.from(text).toString('latin1');

export const LF = 0x0a;
export const CR = 0x0d;

/** Counts LF, CRLF and CR alike. */
export function countLineEnds(text: string, from: number, to: number): number {
  let count = 0;
  for (let index = from; index < to; index++) {
    const code = text.charCodeAt(index);
    if (code === LF || (code === CR && text.charCodeAt(index + 1) !== LF)) count++;
  }
  return count;
}
