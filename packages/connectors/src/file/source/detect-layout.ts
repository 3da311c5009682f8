import type { FileFormat, FileSource } from '@sangam/api';
import { MAX_RECORD_BYTES } from '../../formats/limits.ts';
import { countLineEnds, viewOf } from '../../text/frames.ts';
import { skipSpace } from '../../text/json-scan.ts';
import { lineFramerOf } from '../../text/line-framer.ts';
import type { TextPoint } from '../../text/text-batch.ts';
import { unreadableFile } from '../file-errors.ts';
import { notTextReason } from './encodings.ts';
import type { FileText } from './file-text.ts';
import { jsonLayout } from './json-layout.ts';
import type { Layout, Sample } from './layout.ts';
import type { Reading } from './reading.ts';

const SAMPLE_BYTES = [60 * 1024, MAX_RECORD_BYTES];

const FORMATS = new Map<string, FileFormat>([
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['json', 'json'],
  ['csv', 'csv'],
  ['tsv', 'csv'],
  ['psv', 'csv'],
  ['parquet', 'parquet'],
  ['parq', 'parquet'],
  ['txt', 'text'],
  ['text', 'text'],
  ['log', 'text'],
]);

export function formatOf(name: string, { options, fields }: FileSource): FileFormat {
  if (options.format !== undefined) return options.format;
  // Log rotation adds a number or a date.
  const extension = /\.([a-z]+)(?:[.-]\d[\d._-]*)?$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1];
  const named = FORMATS.get(extension ?? '');
  const hasCsvOption = (options.delimiter ?? options.columns ?? options.decimal ?? options.quote) !== undefined;
  if (hasCsvOption && (named === undefined || named === 'text')) return 'csv';
  if (options.recordsAt !== undefined && (named === undefined || named === 'text')) return 'json';
  // A line of text can never pass an object schema.
  if (named !== undefined && (named !== 'text' || fields.length === 0)) return named;
  throw unreadableFile(
    name,
    "its name does not tell its format. Set format to 'jsonl', 'json', 'csv', 'text' or 'parquet'",
  );
}

export async function detectLayout(name: string, text: FileText, reading: Reading): Promise<Layout> {
  for (const sampleBytes of SAMPLE_BYTES) {
    const { bytes, isWhole } = await text.prefix(sampleBytes);
    const view = bytes.toString('latin1');
    const top = topOf(view, reading.source.options);
    if (top === view.length && !isWhole) continue;
    const pointAt = (offset: number): TextPoint => ({ offset, line: 1 + countLineEnds(view, 0, offset) });
    const mayGrow = !isWhole && sampleBytes < MAX_RECORD_BYTES;
    const sample = { name, bytes, view, isWhole, mayGrow, top, notText: notTextReason(text.encoding), pointAt };
    const layout = await layoutOf(sample, reading);
    if (layout !== null) return layout;
  }
  throw unreadableFile(name, 'its first 16 MiB hold no whole record. Check its format');
}

function topOf(view: string, { skipLines = 0, comment }: FileSource['options']): number {
  const lineEnd = /\r\n?|\n/g;
  lineEnd.lastIndex = /^(?:\xef\xbb\xbf)*/.exec(view)?.[0].length ?? 0;
  for (let skipped = 0; skipped < skipLines; skipped++) if (!lineEnd.test(view)) return view.length;
  const mark = comment === undefined ? undefined : viewOf(comment);
  while (mark !== undefined && view.startsWith(mark, skipSpace(view, lineEnd.lastIndex))) {
    lineEnd.lastIndex = skipSpace(view, lineEnd.lastIndex);
    if (!lineEnd.test(view)) return view.length;
  }
  return lineEnd.lastIndex;
}

/** Papa Parse is loaded with the first CSV file. Each `import()` would resolve the path again. */
let csv: Promise<typeof import('./csv-layout.ts')> | undefined;

/** Gives null if the sample is too short to tell. */
async function layoutOf(sample: Sample, reading: Reading): Promise<Layout | null> {
  const format = formatOf(sample.name, reading.source);
  const isEmpty = sample.isWhole && skipSpace(sample.view, sample.top) === sample.view.length;
  if (!isEmpty && (format === 'json' || format === 'jsonl')) return jsonLayout(sample, format, reading);
  if (!isEmpty && format === 'csv') {
    csv ??= import('./csv-layout.ts');
    return (await csv).csvLayout(sample, reading);
  }
  return {
    start: sample.pointAt(sample.top),
    framer: lineFramerOf(reading.source.options.comment),
    decoderFor: (batch) => (index) => batch.text(index),
  };
}
