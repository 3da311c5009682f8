import { describeValue, SangamError } from '@sangam/base';
import { codeOf, unreadableFile } from '../file-errors.ts';

export const UTF8 = 'utf-8';

/** UTF-32LE comes before UTF-16LE, whose mark starts it. */
const BYTE_ORDER_MARKS = [
  ['efbbbf', UTF8],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

const NOT_TEXT = [
  ['504b0304', 'a ZIP archive or an Excel workbook. Unpack it, or save it as CSV'],
  ['d0cf11e0', 'an Excel workbook. Save it as CSV'],
  ['5041523115', "a Parquet file. Set format: 'parquet'"],
  ['4f626a01', 'an Avro file. Convert it to JSON lines or CSV'],
  ['28b52ffd', 'compressed with zstd. Unpack it, or use gzip'],
  ['fd377a585a', 'compressed with xz. Unpack it, or use gzip'],
  ['425a6839314159', 'compressed with bzip2. Unpack it, or use gzip'],
  ['1f8b', 'compressed with gzip twice. Unpack it once'],
] as const;

const SNIFFED_BYTES = 512;

/** Gives the one name under which an encoding is decoded. As on the web, Latin-1 means its superset, Windows-1252. */
export async function encodingNamed(label: string): Promise<string> {
  const plain = label.toLowerCase().replace(/[^a-z\d]/g, '');
  if (plain === 'utf8' || plain === 'utf8sig') return UTF8;
  if (/^(?:utf16(?:le)?|ucs2)$/.test(plain)) return 'utf-16le';
  if (plain === 'utf16be') return 'utf-16be';
  if (/^(?:latin1|iso88591|cp1252|windows1252)$/.test(plain)) return 'windows-1252';
  const { default: iconv } = await import('iconv-lite');
  if (iconv.encodingExists(label) && !/^(?:base64|hex|binary)$/.test(plain)) return label.toLowerCase();
  throw new SangamError(
    'SANGAM_INVALID_JOB',
    `fromFile: the encoding ${describeValue(label)} is not known. ` +
      "Use a name such as 'utf-8', 'utf-16le', 'windows-1252', 'shift_jis' or 'gb18030'.",
  );
}

/** What the file says of itself outranks the option, so that one glob can cover old and new exports. */
export function detectEncoding(name: string, prefix: Buffer, declared: string | null): string {
  const magic = prefix.toString('hex', 0, 8);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => magic.startsWith(mark));
  if (marked !== undefined) return marked[1];
  const other = NOT_TEXT.find(([mark]) => magic.startsWith(mark));
  if (other !== undefined) throw unreadableFile(name, `it is ${other[1]}`);
  if (declared !== null) return declared;

  // ASCII in UTF-16 has a zero in every other byte, and text in UTF-8 has none.
  const sample = prefix.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (even + odd <= sample.length / 32) return UTF8;
  if (odd > 8 * even) return 'utf-16le';
  if (even > 8 * odd) return 'utf-16be';
  throw unreadableFile(name, 'it holds zero bytes, so it is not text. If it is, set the option encoding');
}

export function notTextReason(encoding: string): string {
  return encoding === UTF8
    ? "it is not valid UTF-8. If the file is in a legacy code page, name it with the option encoding, such as 'windows-1252'"
    : `it has bytes that mean nothing in ${encoding}. Check the option encoding`;
}

/** Re-encodes as UTF-8. The result depends only on the bytes, and not on how they are cut into chunks. */
export function transcoded(name: string, chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  return encoding.startsWith('utf-16') ? fromUtf16(name, chunks, encoding) : fromCodePage(chunks, encoding);
}

async function* fromUtf16(name: string, chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
    yield Buffer.from(decoder.decode());
  } catch (error) {
    if (codeOf(error) !== 'ERR_ENCODING_INVALID_ENCODED_DATA') throw error;
    throw unreadableFile(name, `it is not valid ${encoding}: it is damaged, truncated or in another encoding`);
  }
}

/** Node's own decoder reads Windows-1252 as Latin-1 in some releases, and lacks the DOS code pages. */
async function* fromCodePage(chunks: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<Buffer> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) throw new Error(`No decoder for ${encoding}`);
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of chunks) yield markUndecoded(decoder.write(chunk));
  yield markUndecoded(decoder.end() ?? '');
}

const REPLACEMENT = Buffer.from('\ufffd');

/** Turns the decoder's replacement characters into invalid UTF-8, so that their records are bad and not garbled. */
function markUndecoded(text: string): Buffer {
  const bytes = Buffer.from(text);
  for (let at = bytes.indexOf(REPLACEMENT); at !== -1; at = bytes.indexOf(REPLACEMENT, at + 1)) bytes[at + 2] = 0x3f;
  return bytes;
}
