import { appendFileSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { fromFile } from 'sangam';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../../../tools/command.ts';
import { driverContext, readSource } from '../../../test-support/drivers.ts';
import { MAX_RECORD_BYTES } from '../../formats/limits.ts';
import { builtInConnectors } from '../../registry.ts';

const folderOf = (files: Record<string, string | Uint8Array>) => ({ workingDirectory: scratchFolder(files) });
const LINES = Array.from({ length: 6000 }, (_, index) => `${index} ${'é'.repeat(index % 3)}${'x'.repeat(400)}`);
const TEXT = LINES.join('\r\n');

describe('finding files', () => {
  const context = folderOf({ 'd/b.txt': 'b', 'd/a.txt': 'a', 'd/.x.txt': 'x', 'd/_OK': '', 'd/e/c [1].txt': 'c' });
  it.each([
    ['d', 'ab'],
    ['d/*.txt', 'ab'],
    ['./d/**/*.{txt,log}', 'abc'],
    [join(context.workingDirectory, 'd/?.txt'), 'ab'],
    ['d/e/c [1].txt', 'c'],
  ])('reads case %#', async (path, letters) => {
    expect((await readSource(fromFile(path), context)).records.join('')).toBe(letters);
  });

  it.each(['none.csv', 'd/*.csv'])('names the source and the path when %s is not there', async (path) => {
    await expect(readSource(fromFile(path), context)).rejects.toThrow(`Source 'in' finds no file at ${path}`);
  });

  it('adds only new files at a restart, however the path is spelt', async () => {
    const source = fromFile(join(context.workingDirectory, 'd/*.txt'));
    const driver = await builtInConnectors.source(source, driverContext(context).context);
    const found = await driver.discover('restart', [{ id: 'd/a.txt', position: null }]);
    expect(found.map(({ id }) => id)).toEqual([join(context.workingDirectory, 'd/b.txt')]);
  });
});

describe('positions', () => {
  it.each([
    ['in.txt', TEXT],
    ['in.txt.gz', gzipSync(TEXT)],
    ['in.log', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ])('reads on in the middle of a large %s, and of a copy of it', async (name, contents) => {
    const { records, steps } = await readSource(fromFile(name), folderOf({ [name]: contents }));
    expect(records.join()).toBe(LINES.join());
    const copy = folderOf({ [name]: contents });
    const rest = await readSource(fromFile(name), copy, [steps[4123].after]);
    expect(rest.records.join()).toBe(LINES.slice(4124).join());
    expect(rest.steps[0]?.place).toBe(`${name}, line 4125`);
    const last = await readSource(fromFile(name), folderOf({ [name]: contents }), [rest.steps[1800].after]);
    expect(last.records).toHaveLength(75);
  });

  it.each([
    ['appended to', (path: string) => appendFileSync(path, 'd\n'), /changed since the checkpoint.*6 to 8 bytes/],
    ['edited in place', (path: string) => writeFileSync(path, 'x\nb\nc\n'), /changed since the checkpoint/],
    ['removed', (path: string) => rmSync(path), /in\.txt for source 'in': it does not exist/],
  ])('refuses a file that was %s', async (_, change, message) => {
    const context = folderOf({ 'in.txt': 'a\nb\nc\n' });
    utimesSync(join(context.workingDirectory, 'in.txt'), 1, 1);
    const { steps } = await readSource(fromFile('in.txt'), context);
    change(join(context.workingDirectory, 'in.txt'));
    await expect(readSource(fromFile('in.txt'), context, [steps[0].after])).rejects.toThrow(message);
  });

  it('refuses a file that changes while it is read', async () => {
    const context = folderOf({ 'in.txt': TEXT.repeat(2) });
    const driver = await builtInConnectors.source(fromFile('in.txt'), driverContext(context).context);
    const reader = driver.open((await driver.discover('first-start', []))[0]);
    await reader.next();
    appendFileSync(join(context.workingDirectory, 'in.txt'), 'more');
    await expect(async () => {
      while (await reader.next());
    }).rejects.toThrow('changed while the job was reading it');
  });

  it('lets the encoding be set on resuming, unless that moves the position', async () => {
    const context = folderOf({ 'in.txt': Buffer.from('a\n\xe9\nb', 'latin1') });
    const { steps } = await readSource(fromFile('in.txt'), context);
    const named = fromFile('in.txt', { encoding: 'latin1' });
    expect((await readSource(named, context, [steps[0].after])).records).toEqual(['é', 'b']);
    await expect(readSource(named, context, [steps[1].after])).rejects.toThrow('partly read as utf-8');
  });

  it('refuses a newer format, and the position of another connector', async () => {
    const resume = (position: { version: number }) => readSource(fromFile('a.txt'), {}, [{ id: 'a.txt', position }]);
    await expect(resume({ version: 3 })).rejects.toThrow(/format 3.*Upgrade/);
    await expect(resume({ version: 1 })).rejects.toThrow('not saved by this kind of connector');
  });
});

describe('limits', () => {
  const longest = 'x'.repeat(MAX_RECORD_BYTES);

  it('takes a line at the limit, and makes one bad record of a longer one', async () => {
    const context = folderOf({ 'in.txt': `a\n${longest}\n${longest}y\r\nb` });
    const { records, bad, steps } = await readSource(fromFile('in.txt'), context);
    expect(records.map((record) => String(record).length)).toEqual([1, MAX_RECORD_BYTES, 1]);
    expect(bad).toMatchObject([{ place: 'in.txt, line 3', reason: expect.stringContaining('limit of 16 MiB') }]);
    expect((await readSource(fromFile('in.txt'), context, [steps[2].after])).steps).toMatchObject([
      { place: 'in.txt, line 4' },
    ]);
  });

  it.each([
    ['in.csv', `a,b\n1,2\n3,"${longest}`],
    ['in.json', `[1,\n2,\n"${longest}"]`],
  ])('stops at a record of %s that has no end within the limit', async (name, contents) => {
    await expect(readSource(fromFile(name), folderOf({ [name]: contents }))).rejects.toMatchObject({
      code: 'SANGAM_LIMIT',
    });
  });

  it('stops a gzip bomb', async () => {
    const context = folderOf({ 'in.txt.gz': Buffer.concat(Array(8).fill(gzipSync(longest))) });
    await expect(readSource(fromFile('in.txt.gz'), context)).rejects.toThrow(/expands to over 64 MiB/);
  });

  it.skipIf(process.platform !== 'linux')('reads 1,500 files at once on a few descriptors', async () => {
    const files = Object.fromEntries(Array.from({ length: 1500 }, (_, index) => [`${index}.csv`, `n\n${index}`]));
    const driver = await builtInConnectors.source(fromFile('.'), driverContext(folderOf(files)).context);
    const descriptors = () => readdirSync('/proc/self/fd').length;
    const before = descriptors();
    let most = before;
    const numbers = await Promise.all(
      (await driver.discover('first-start', [])).map(async (split) => {
        const reader = driver.open(split);
        let batch = await reader.next();
        while (batch.count === 0) batch = await reader.next();
        most = Math.max(most, descriptors());
        return batch.read(0).n;
      }),
    );
    await driver.close();
    expect(new Set(numbers).size).toBe(1500);
    expect(most - before).toBeLessThanOrEqual(20);
  });
});
