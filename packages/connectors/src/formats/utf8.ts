import { isUtf8 } from 'node:buffer';

/** Decodes text without its byte-order mark, or throws where Node would put in a replacement character. */
export function decodeUtf8(bytes: Buffer, reason = 'it is not valid UTF-8', from = 0, to = bytes.length): string {
  const text = bytes.toString('utf8', from, to);
  if (text.includes('\ufffd') && !isUtf8(bytes.subarray(from, to))) throw new Error(reason);
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}
