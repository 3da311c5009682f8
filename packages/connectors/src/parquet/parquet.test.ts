import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { fromFile } from 'sangam';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { z } from 'zod';
import { scratchFolder } from '../../../../tools/command.ts';
import { readSource } from '../../test-support/drivers.ts';
import { RowBudget } from '../file/source/row-budget.ts';

const workingDirectory = fileURLToPath(new URL('fixtures', import.meta.url));
const bytesOf = (name: string) => readFileSync(`${workingDirectory}/${name}.parquet`);
const read = (name: string, options = {}, time = undefined, splits = undefined) =>
  readSource(fromFile(`${name}.parquet`, options), { workingDirectory, time }, splits);

const AT = new Date('2021-03-26T12:09:00.123Z');
const UUID = '00000000-0000-0000-0000-000000000001';
const ROWS = Array.from({ length: 2500 }, (_, n) => ({
  n,
  name: n % 5 ? `name ${n % 7}` : null,
  list: Array(n % 3).fill(n),
}));

describe('types', () => {
  it("reads pyarrow's", async () => {
    const [first, second] = (await read('pyarrow-types')).records;
    expect(first).toStrictEqual({
      flag: true,
      int8: -8,
      uint32: 2 ** 32 - 1,
      small: -5,
      big: 2n ** 53n + 1n,
      uint64: 2n ** 64n - 1n,
      half: 1.5,
      double: 0.1,
      text: '\ufeffZoë 😀',
      bytes: new Uint8Array([0, 255]),
      fixed: new Uint8Array([97, 98]),
      price: '-0.05',
      wide: '12345678901234567890.1234567890',
      day: new Date('2021-03-26Z'),
      instant: AT,
      local: AT,
      millis: AT,
      before1970: new Date(-1),
      clock: '12:09:00.123456',
      id: UUID,
      json: { n: 9007199254740993n },
      nothing: null,
    });
    expect(Object.values(second)).toEqual(Array(22).fill(null));
    expect((await read('pyarrow-int96')).records).toEqual([{ at: AT }, { at: null }]);
  });

  it("reads DuckDB's, and takes only dates and local times to be in the source's zone", async () => {
    const time = { unit: 'ms', format: null, timeZone: 'Asia/Tokyo' };
    expect((await read('duckdb-types', {}, time)).records).toEqual([
      {
        d4: '12.5',
        d18: '-1234567890.12',
        d38: '100000000000000000000',
        local: new Date('2021-03-26T03:09:00.123Z'),
        instant: new Date('2021-03-26T11:09Z'),
        day: new Date('1969-12-30T15:00Z'),
        clock: '01:02:03',
        span: { months: 1, days: 2, milliseconds: 3000 },
        id: UUID,
        kind: 'b',
        tiny: 200,
        anything: { a: [1, 2], b: 'x' },
      },
    ]);
  });

  it('gives what a schema asks for', async () => {
    const shape = { small: z.bigint(), price: z.number(), day: z.string(), instant: z.number(), fixed: z.string() };
    const { records, bad } = await read('pyarrow-types', { schema: z.object(shape).partial() });
    expect(bad).toEqual([]);
    expect(records).toEqual([{ small: -5n, price: -0.05, day: '2021-03-26', instant: +AT, fixed: 'ab' }, {}]);
  });

  it.each(['pyarrow-nested', 'pyarrow-nested-v2', 'duckdb-nested'])('tells null from empty in %s', async (name) => {
    const point = { x: 1, at: new Date(0) };
    expect((await read(name)).records).toEqual([
      {
        list: [1, null],
        lists: [['a'], [], null],
        point,
        points: [point, null],
        byName: JSON.parse('{"a":[1],"__proto__":null}'),
        byNumber: new Map([
          [1, 'a'],
          [2, null],
        ]),
      },
      { list: [], lists: [[null]], point: { x: null, at: null }, points: [], byName: {}, byNumber: new Map() },
      { list: null, lists: null, point: null, points: null, byName: null, byNumber: null },
    ]);
  });
});

it.each([
  ...['none', 'snappy', 'gzip', 'brotli', 'lz4', 'zstd'].map((codec) => `pyarrow-${codec}`),
  ...['snappy', 'gzip', 'lz4_raw'].map((codec) => `duckdb-${codec}`),
])('unpacks %s', async (name) => expect((await read(name)).records).toEqual(ROWS.slice(0, 50)));

describe.each(['pyarrow-pages', 'pyarrow-pages-v2', 'duckdb-pages'])('%s', (name) => {
  it('reads on from within a page, and from the ends of pages and row groups', async () => {
    const { records, steps } = await read(name);
    expect(records).toEqual(ROWS);
    for (const done of [1, 200, 201, 1099, 1100, 1777, 2048, 2500]) {
      const rest = await read(name, {}, undefined, [steps[done - 1].after]);
      expect(JSON.stringify(rest.records)).toBe(JSON.stringify(ROWS.slice(done)));
      expect(rest.steps[0]?.place).toBe(done < 2500 ? `${name}.parquet, row ${done + 1}` : undefined);
    }
  });

  it('reads a row group in pieces when memory is short', async () => {
    const take = vi.spyOn(RowBudget.prototype, 'take').mockResolvedValue({ bytes: 25_000, use() {}, release() {} });
    onTestFinished(() => take.mockRestore());
    expect(JSON.stringify((await read(name)).records)).toBe(JSON.stringify(ROWS));
    expect(take.mock.calls.length).toBeGreaterThan(10);
  });
});

it('loses only the row whose text is damaged, and reads an empty file', async () => {
  expect(await read('pyarrow-bad-text')).toMatchObject({
    records: [{ text: 'a' }, { text: 'c' }],
    bad: [{ place: 'pyarrow-bad-text.parquet, row 2', reason: "in field 'text', the text is not valid UTF-8" }],
  });
  expect((await read('pyarrow-empty')).steps).toEqual([]);
});

it.each([
  ['in.parquet', bytesOf('pyarrow-gzip').subarray(0, -20), /in\.parquet as Parquet: it has no footer/],
  ['in.parquet', '', /it has no footer/],
  ['in.parquet', Buffer.from(bytesOf('pyarrow-gzip')).fill(7, 40, 90), /in\.parquet as Parquet/],
  ['in.csv', bytesOf('pyarrow-gzip'), /Set format: 'parquet'/],
])('refuses %s, case %#', async (name, contents, message) => {
  await expect(
    readSource(fromFile(name), { workingDirectory: scratchFolder({ [name]: contents }) }),
  ).rejects.toMatchObject({
    code: 'SANGAM_CONNECTOR',
    message: expect.stringMatching(message),
  });
});

it('reads by the option whatever the name, and from a position of format 2', async () => {
  const source = fromFile('part-0', { format: 'parquet' });
  const context = { workingDirectory: scratchFolder({ 'part-0': bytesOf('pyarrow-gzip') }) };
  const file = { bytes: 892, modifiedMs: 1, checkedBytes: 892, checksum: 2055976958, head: '3bc0cb966c1eeaec' };
  const resume = (footer: number) =>
    readSource(source, context, [{ id: 'part-0', position: { version: 2, read: { rows: 48, footer, file } } }]);
  expect((await resume(57602709)).records).toEqual(ROWS.slice(48, 50));
  await expect(resume(1)).rejects.toThrow('it has changed since the checkpoint');
});
