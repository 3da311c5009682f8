import { appendFileSync, copyFileSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { fromFile } from 'sangam';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../../../tools/command.ts';
import { ResumedSource } from '../../../test-support/drivers.ts';

function logs(files: Record<string, string | Uint8Array>) {
  const workingDirectory = scratchFolder(files);
  const at = (name: string) => join(workingDirectory, name);
  const source = new ResumedSource({ workingDirectory });
  return {
    source,
    at,
    run: (most?: number, path = '.') => source.run(fromFile(path), most),
    write: (name: string, text: string) => writeFileSync(at(name), text),
    append: (name: string, text: string) => appendFileSync(at(name), text),
    rename: (from: string, to: string) => renameSync(at(from), at(to)),
    compress(from: string, to: string) {
      writeFileSync(at(to), gzipSync(readFileSync(at(from))));
      rmSync(at(from));
    },
  };
}

const saying = (...texts: string[]) => texts.map((text) => expect.stringContaining(text));
const LONG = Array.from({ length: 9000 }, (_, n) => `line ${n} ${'x'.repeat(150)}`);

describe.each([
  ['a short file', ['a', 'b', 'c'], 1],
  ['a long one', LONG, 4000],
])('%s', (_, lines, half) => {
  describe.each([
    ['finished', lines.length],
    ['half read', half],
  ])('%s', (_, done) => {
    it.each([
      ['renamed', (it) => it.rename('app.log', 'app.log.1'), 'app.log.1 holds what was read as app.log'],
      ['compressed', (it) => it.compress('app.log', 'app.log-20210326.gz'), 'holds what was read as app.log'],
      ['copied and truncated', (it) => copyFileSync(it.at('app.log'), it.at('app.log.1')), 'holds what was read'],
    ])('goes on when it is %s and a new one takes its name', async (_, rotate, warning) => {
      const it = logs({ 'app.log': `${lines.join('\n')}\n` });
      await it.run(done);
      rotate(it);
      it.write('app.log', 'new\n');
      const { records, warnings } = await it.run();
      expect(records.join()).toBe([...lines.slice(done), 'new'].join());
      expect(warnings).toEqual(saying(warning));
      expect(await it.run()).toEqual({ records: [], warnings: [] });
    });

    it('reads what was appended before it was rotated', async () => {
      const it = logs({ 'app.log': `${lines.join('\n')}\n` });
      await it.run(done);
      it.append('app.log', 'more\n');
      it.compress('app.log', 'app.log.1.gz');
      expect((await it.run()).records.join()).toBe([...lines.slice(done), 'more'].join());
    });
  });
});

it('gives every line once through any rotations, also of files with one size and time', () => {
  const step = fc.record({ appends: fc.boolean(), rotations: fc.nat(2), most: fc.integer({ min: 1, max: 5 }) });
  const property = fc.asyncProperty(fc.array(step, { minLength: 2, maxLength: 5 }), async (steps) => {
    const written: string[] = [];
    const twoLines = () => [0, 1].map(() => `${written[written.push(`${100 + written.length}`) - 1]}\n`).join('');
    const it = logs({ 'app.log': twoLines() });
    const nameOf = (age: number) => (age === 0 ? 'app.log' : `app.log.${age}`);
    const records: unknown[] = [];
    let count = 1;
    for (const { appends, rotations, most } of steps) {
      utimesSync(it.at('app.log'), 1, 1);
      records.push(...(await it.run(most)).records);
      if (appends) it.append('app.log', twoLines());
      for (let turn = 0; turn < rotations; turn++) {
        for (let age = count++; age > 0; age--) it.rename(nameOf(age - 1), nameOf(age));
        it.write('app.log', twoLines());
        utimesSync(it.at('app.log'), 1, 1);
      }
    }
    records.push(...(await it.run()).records);
    expect(records.sort()).toEqual(written);
  });
  return fc.assert(property, { seed: 12, numRuns: 60 });
});

it('says that a finished file was replaced, and reads it once it is renamed', async () => {
  const it = logs({ 'a.txt': 'old\n' });
  await it.run();
  it.write('a.txt', 'other\n');
  expect(await it.run()).toEqual({ records: [], warnings: saying('a.txt was read to its end, and has been replaced') });
  it.rename('a.txt', 'b.txt');
  expect((await it.run()).records).toEqual(['other']);
});

it('refuses a half-read file that was replaced or moved out of sight, until the path covers it', async () => {
  const it = logs({ 'a.log': 'a\nb\n' });
  await it.run(1, 'a.log');
  it.rename('a.log', 'a.log.1');
  await expect(it.run(9, 'a.log')).rejects.toThrow(/does not exist.*cover its new name/);
  it.write('a.log', 'x\ny\n');
  await expect(it.run(9, 'a.log')).rejects.toThrow(/it has changed.*cover its new name/);
  expect((await it.run(9, 'a.log*')).records).toEqual(['b', 'x', 'y']);
});

it('does not read on in the middle of a line', async () => {
  const it = logs({ 'a.txt': 'a\nb' });
  await it.run();
  it.append('a.txt', 'c\nd\n');
  expect(await it.run()).toEqual({ records: [], warnings: saying('what was added is not read') });
});

it('reads a file that was empty, follows one that was not begun, and misses one that is gone', async () => {
  const it = logs({ 'a.csv': 'n\n', 'b.csv': 'n\n1\n', 'c.csv': 'n\n22\n', 'd.csv': 'n\n333\n' });
  await it.run(1);
  it.append('a.csv', '0\n');
  it.rename('c.csv', 'e.csv');
  it.rename('d.csv', '.d');
  await expect(it.run()).rejects.toThrow(/d\.csv.*does not exist/);
  it.rename('.d', 'd.csv');
  expect((await it.run()).records).toEqual([{ n: '0' }, { n: '333' }, { n: '22' }]);
});

it('is silent about finished files that were touched or cleared away, but not about a copy', async () => {
  const it = logs({ 'a.txt': 'a\n', 'b.txt': 'b\n' });
  await it.run();
  rmSync(it.at('a.txt'));
  utimesSync(it.at('b.txt'), 5, 5);
  it.write('c.txt', 'c\n');
  expect(await it.run()).toEqual({ records: ['c'], warnings: [] });
  it.write('d.txt', 'c\n');
  expect(await it.run()).toEqual({ records: ['c'], warnings: saying('looks like a copy of c.txt') });
});

it.each([
  [1, ['b', 'x']],
  [2, ['x']],
])('says that the source names another path after %i records', async (done, records) => {
  const it = logs({ 'a.txt': 'a\nb\n', 'x.txt': 'x\n' });
  await it.run(done, 'a.txt');
  expect(await it.run(9, 'x.txt')).toEqual({ records, warnings: saying('now names x.txt, which does not cover any') });
});

it.each([
  [1, {}],
  [2, { head: '911169ddaaf146af' }],
])('knows a renamed file by a position of format %i', async (version, more) => {
  const it = logs({ 'new.txt': 'a\nb\n' });
  const file = { bytes: 4, modifiedMs: 1, checkedBytes: 4, checksum: 408365719, ...more };
  const position = { version, read: { offset: 2, line: 2, encoding: 'utf-8', file } };
  it.source.splits = [{ id: 'old.txt', position, ended: false }];
  expect((await it.run()).records).toEqual(['b']);
});
