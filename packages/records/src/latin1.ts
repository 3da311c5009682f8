// A string of char codes below 256 takes one byte each in V8's heap and holds no pointers, which makes it the
// cheapest way to keep a few bytes alive. These functions move such strings in and out of buffers.

/** Up to this length, a loop beats the cost of calling into Node. */
export const SHORT_STRING = 32;

type ShortReader = (bytes: Buffer, at: number) => string;

/** One call to `fromCharCode` builds a flat string, where appending would build a rope. */
const shortReaders: ShortReader[] = Array.from({ length: SHORT_STRING + 1 }, (_, length) => {
  const codes = Array.from({ length }, (_, index) => `bytes[at + ${index}]`);
  return new Function(`return (bytes, at) => String.fromCharCode(${codes.join(', ')})`)();
});

export function readLatin1(bytes: Buffer, at: number, length: number): string {
  const read = length <= SHORT_STRING ? shortReaders[length] : undefined;
  return read === undefined ? bytes.toString('latin1', at, at + length) : read(bytes, at);
}

export function writeLatin1(text: string, bytes: Buffer, at: number): void {
  if (text.length > SHORT_STRING) bytes.write(text, at, 'latin1');
  else for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
}
