import { SHORT_STRING } from './latin1.ts';

type ShortReader = (view: DataView, at: number) => string;

const shortReaders: (ShortReader | undefined)[] = Array.from({ length: SHORT_STRING + 1 });

function shortReader(length: number): ShortReader {
  const codes = Array.from({ length }, (_, index) => `view.getUint16(at + ${2 * index}, true)`);
  return new Function(`return (view, at) => String.fromCharCode(${codes.join(', ')})`)();
}

/** Reads `length` little-endian code units. As with Latin-1, a short string is built without calling into Node. */
export function readUtf16({ bytes, view }: { bytes: Buffer; view: DataView }, at: number, length: number): string {
  if (length > SHORT_STRING) return bytes.toString('utf16le', at, at + 2 * length);
  shortReaders[length] ??= shortReader(length);
  return shortReaders[length](view, at);
}
