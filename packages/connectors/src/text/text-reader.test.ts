import { isSangamError } from '@sangam/base';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellSplitter } from '../formats/csv-parse.ts';
import { csvRowWriter } from '../formats/csv-stringify.ts';
import type { Framer } from './frames.ts';
import { jsonArrayFramer, jsonArrayFramerAt } from './json-array-framer.ts';
import { jsonSequenceFramer } from './json-sequence-framer.ts';
import { lineFramer, rowFramer } from './line-framer.ts';
import type { TextPoint } from './text-batch.ts';
import { TextReader } from './text-reader.ts';

const RUNS = { seed: 6, numRuns: 1000 };
const TOP = { offset: 0, line: 1 };
const chunkBytes = fc.integer({ min: 1, max: 9 });
const textOf = (...pieces: string[]) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 40, size: 'max' });

async function frame(text: string, framer: Framer, stepBytes: number, start: TextPoint = TOP) {
  const bytes = Buffer.from(text);
  async function* chunks() {
    for (let at = start.offset; at < bytes.length; at += stepBytes) yield bytes.subarray(at, at + stepBytes);
  }
  const reader = new TextReader({ name: 'text', chunks: chunks(), start, framer, notUtf8: 'not UTF-8' });
  const records: { text: string; line: number; end: TextPoint }[] = [];
  try {
    for (let batch = await reader.next(); batch !== null; batch = await reader.next()) {
      for (let at = 0; at < batch.count; at++) {
        records.push({ text: batch.text(at), line: batch.startOf(at).line, end: batch.endOf(at) });
      }
    }
    return { records, failed: false };
  } catch (error) {
    if (!isSangamError(error)) throw error;
    return { records, failed: true };
  }
}

it('cuts lines as a split of the whole text does', () =>
  fc.assert(
    fc.asyncProperty(textOf('a', 'é', '😀', ' ', '"', '\n', '\r'), chunkBytes, async (text, step) => {
      const lines = text.split(/\r\n|\n|\r/).map((line, index) => ({ text: line, line: index + 1 }));
      expect((await frame(text, lineFramer, step)).records).toMatchObject(lines.filter((line) => line.text.trim()));
    }),
    RUNS,
  ));

it('reads back any CSV that the sink writes', () => {
  const rows = fc.array(fc.array(textOf('a', 'é', ' ', '"', ',', ';', '\n', '\r'), { minLength: 1, maxLength: 4 }));
  return fc.assert(
    fc.asyncProperty(rows, fc.constantFrom('\n', '\r\n', '\r'), chunkBytes, async (table, lineEnd, step) => {
      const text = table.map(csvRowWriter({ escapeFormulas: false })).join(lineEnd);
      const { records } = await frame(text, rowFramer(','), step);
      const cells = records.map((record) => cellSplitter(',')(record.text));
      expect(cells).toEqual(table.filter((row) => row.join('') !== ''));
    }),
    { ...RUNS, numRuns: 300 },
  );
});

it('gives the elements of any JSON array', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.jsonValue()), fc.nat(2), chunkBytes, async (values, indent, step) => {
      const text = JSON.stringify(values, null, indent);
      const { records, failed } = await frame(text, jsonArrayFramer, step);
      expect(failed).toBe(false);
      expect(records.map((record) => JSON.parse(record.text))).toEqual(JSON.parse(text));
    }),
    { ...RUNS, numRuns: 300 },
  ));

it.each([
  ['CSV', rowFramer(','), ''],
  ['spaced CSV', rowFramer(', '), ''],
  ['CSV with comments', rowFramer(',', '"', 'é'), ''],
  ['a JSON array', jsonArrayFramer, '['],
  ['arrays in documents', jsonArrayFramerAt('a'), '[1]}{"a":['],
  ['JSON values', jsonSequenceFramer('é'), ''],
])('frames garbage as %s alike in any chunks, and from any record on', (_, framer, opening) =>
  fc.assert(
    fc.asyncProperty(textOf(...'aé "",,\n\r\\[]{}'), chunkBytes, async (garbage, step) => {
      const text = opening + garbage;
      const whole = await frame(text, framer, 1000);
      expect(await frame(text, framer, step)).toEqual(whole);
      for (const [index, { end }] of whole.records.entries()) {
        expect(await frame(text, framer, step, end)).toEqual({ ...whole, records: whole.records.slice(index + 1) });
      }
    }),
    RUNS,
  ),
);
