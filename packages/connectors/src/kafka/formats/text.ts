import { isUtf8 } from 'node:buffer';

const BYTE_ORDER_MARK = 0xfeff;

/** Takes a range, so that a message costs no view of its own. */
export function utf8Of(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString(undefined, start, end);
  if (text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end))) throw new Error('it is not valid UTF-8');
  return text;
}

/** A whole message, which may have been sent from a file with a byte-order mark. */
export function textOf(bytes: Buffer, start: number, end: number): string {
  const text = utf8Of(bytes, start, end);
  return text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
}
