import type { FileFormat, FileSource } from '@sangam/api';
import type { DriverContext } from '../../driver/source-driver.ts';
import { jsonAdapter } from '../../formats/field-values.ts';
import { JsonReader } from '../../formats/json-reader.ts';
import { MAX_RECORD_BYTES } from '../../formats/limits.ts';
import { countLineEnds } from '../../text/frames.ts';
import { jsonArrayFramer } from '../../text/json-array-framer.ts';
import { lineFramer } from '../../text/line-framer.ts';
import type { TextPoint } from '../../text/text-batch.ts';
import { unreadableFile } from '../file-errors.ts';
import { notTextReason } from './encodings.ts';
import type { FileText } from './file-text.ts';
import type { Layout, Sample } from './layout.ts';

const SAMPLE_BYTES = [60 * 1024, MAX_RECORD_BYTES];

const OPENS_JSON_LINES = /^\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{/;
const OPENS_ARRAY_OF_LINES = /^[ \t\r\n]*\[(?:[^\r\n]*[,{])?[ \t]*[\r\n]/;

const FORMATS = new Map<string, FileFormat>([
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['json', 'json'],
  ['csv', 'csv'],
  ['tsv', 'csv'],
  ['psv', 'csv'],
  ['txt', 'text'],
  ['text', 'text'],
  ['log', 'text'],
]);

export function formatOf(name: string, { options, fields }: FileSource): FileFormat {
  if (options.format !== undefined) return options.format;
  const extension = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1];
  const named = FORMATS.get(extension ?? '');
  const hasCsvOption = (options.delimiter ?? options.columns ?? options.decimal) !== undefined;
  if (hasCsvOption && (named === undefined || named === 'text')) return 'csv';
  // A line of text can never pass an object schema.
  if (named !== undefined && (named !== 'text' || fields.length === 0)) return named;
  throw unreadableFile(name, "its name does not tell its format. Set format to 'jsonl', 'json', 'csv' or 'text'");
}

export async function detectLayout(
  name: string,
  text: FileText,
  source: FileSource,
  context: DriverContext,
): Promise<Layout> {
  for (const sampleBytes of SAMPLE_BYTES) {
    const { bytes, isWhole } = await text.prefix(sampleBytes);
    const view = bytes.toString('latin1');
    const top = topOf(view, source.options.skipLines ?? 0);
    if (top === view.length && !isWhole) continue;
    const pointAt = (offset: number): TextPoint => ({ offset, line: 1 + countLineEnds(view, 0, offset) });
    const sample = { name, bytes, view, isWhole, top, notText: notTextReason(text.encoding), pointAt };
    const layout = await layoutOf(sample, source, context);
    if (layout !== null) return layout;
  }
  throw unreadableFile(name, 'its first 16 MiB hold no whole record. Check its format');
}

function topOf(view: string, skipLines: number): number {
  const lineEnd = /\r\n?|\n/g;
  lineEnd.lastIndex = /^(?:\xef\xbb\xbf)*/.exec(view)?.[0].length ?? 0;
  for (let skipped = 0; skipped < skipLines; skipped++) if (!lineEnd.test(view)) return view.length;
  return lineEnd.lastIndex;
}

/** Gives null if the sample is too short to tell. */
async function layoutOf(sample: Sample, source: FileSource, context: DriverContext): Promise<Layout | null> {
  const format = formatOf(sample.name, source);
  const lines: Layout = {
    start: sample.pointAt(sample.top),
    framer: lineFramer,
    decoderFor: (batch) => (index) => batch.text(index),
  };
  const rest = sample.view.slice(sample.top);
  if (format === 'text' || (sample.isWhole && /^[ \t\r\n]*$/.test(rest))) return lines;
  if (format === 'csv') return (await import('./csv-layout.ts')).csvLayout(sample, source, context);

  const adapt = jsonAdapter(source.fields, context);
  const json = new JsonReader();
  const decoderFor: Layout['decoderFor'] = (batch) => (index) => {
    const value = batch.json(index, json);
    return adapt === null ? value : adapt(value);
  };
  // Tools mix up the two extensions, so an opening that fits only one of the formats outranks the name.
  const isNamedOnly = source.options.format === undefined;
  const isArray = format === 'json' || (isNamedOnly && OPENS_ARRAY_OF_LINES.test(rest));
  if (!isArray || (isNamedOnly && OPENS_JSON_LINES.test(rest))) return { ...lines, decoderFor };
  if (/^[ \t\r\n]*\[/.test(rest)) return { ...lines, framer: jsonArrayFramer, decoderFor };
  throw unreadableFile(
    sample.name,
    "the format 'json' is one array of records, but the file does not start with [. " +
      "For one JSON value on each line, set format: 'jsonl'",
  );
}
