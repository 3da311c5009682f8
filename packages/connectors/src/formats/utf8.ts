import { isUtf8 } from 'node:buffer';

const BYTE_ORDER_MARK = 0xfeff;

/** Takes a range, so that a record costs no view of its own. It throws `reason` rather than garble the text. */
export function utf8Of(bytes: Buffer, start: number, end: number, reason = 'it is not valid UTF-8'): string {
  const text = bytes.toString(undefined, start, end);
  if (text.includes('\ufffd') && !isUtf8(bytes.subarray(start, end))) throw new Error(reason);
  return text;
}

/** A whole record or message, which may have come from the top of a file with a byte-order mark. */
export function textOf(bytes: Buffer, start: number, end: number, reason?: string): string {
  const text = utf8Of(bytes, start, end, reason);
  return text.charCodeAt(0) === BYTE_ORDER_MARK ? text.slice(1) : text;
}
