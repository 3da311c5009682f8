import { randomBytes } from 'node:crypto';
import { beforeEach, expect, it } from 'vitest';
import type { Storage } from '../src/storage.ts';

const bytes = (text: string) => Buffer.from(text);

/** What every storage must do. `open` gives an empty one. */
export function storageContract(open: () => Promise<Storage>): void {
  let storage: Storage;
  const text = async (path: string, range?: { start: number; end: number }) =>
    (await storage.get(path, range))?.toString();
  beforeEach(async () => {
    storage = await open();
  });

  it('gives back what was last put, and undefined for what never was', async () => {
    await storage.put('a/b/c', bytes('first and longer'));
    await storage.put('a/b/c', bytes('second'));
    await storage.put('empty', bytes(''));
    expect(await text('a/b/c')).toBe('second');
    expect(await text('empty')).toBe('');
    for (const absent of ['nothing', 'a/b', 'a/b/c/d']) expect(await storage.get(absent)).toBeUndefined();
  });

  it('keeps a large view of a larger buffer byte for byte', async () => {
    const view = new Uint8Array(randomBytes(3 << 20)).subarray(5, -7);
    await storage.put('large', view);
    expect((await storage.get('large'))?.equals(view)).toBe(true);
  });

  it('reads a range, cut at the end of the file', async () => {
    await storage.put('digits', bytes('0123456789'));
    expect(await text('digits', { start: 2, end: 5 })).toBe('234');
    expect(await text('digits', { start: 8, end: 99 })).toBe('89');
    expect(await text('digits', { start: 4, end: 4 })).toBe('');
    expect(await text('digits', { start: 10, end: 12 })).toBe('');
    expect(await text('nothing', { start: 0, end: 1 })).toBeUndefined();
  });

  it('lets one of many racing creates win, and keeps its bytes', async () => {
    const won = await Promise.all(Array.from({ length: 8 }, (_, i) => storage.create('epochs/1', bytes(`${i}`))));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect(await storage.create('epochs/1', bytes('late'))).toBe(false);
    expect(await text('epochs/1')).toBe(`${won.indexOf(true)}`);
    expect(await storage.list('')).toEqual(['epochs/1']);
    await storage.delete(['epochs/1']);
    expect(await storage.create('epochs/1', bytes('again'))).toBe(true);
  });

  it('lists whole paths below a directory, sorted, without its namesakes', async () => {
    for (const path of ['job/z', 'job/a/b', 'job/a-b', 'job2/x', 'top']) await storage.put(path, bytes(''));
    expect(await storage.list('job')).toEqual(['job/a-b', 'job/a/b', 'job/z']);
    expect(await storage.list('job/')).toEqual(['job/a-b', 'job/a/b', 'job/z']);
    expect(await storage.list('')).toHaveLength(5);
    expect(await storage.list('nothing')).toEqual([]);
    expect(await storage.list('top')).toEqual([]);
  });

  it('deletes many files, and passes over those that are not there', async () => {
    const paths = Array.from({ length: 20 }, (_, i) => `data/${i}`);
    await Promise.all(paths.map((path) => storage.put(path, bytes(path))));
    await storage.delete([...paths.slice(1), 'data/none', 'no/such/file']);
    await storage.delete([]);
    expect(await storage.list('')).toEqual(['data/0']);
  });

  it('opens a part of itself', async () => {
    const part = storage.within('jobs').within('7');
    await part.put('data/x', bytes('x'));
    expect(part.location).toBe(`${storage.location}/jobs/7`);
    expect(storage.within('').location).toBe(storage.location);
    expect(await part.list('')).toEqual(['data/x']);
    expect(await text('jobs/7/data/x')).toBe('x');
  });

  it('takes names with spaces, signs and any script', async () => {
    const path = 'a b+c/%41?#&=é संगम';
    await storage.put(path, bytes('x'));
    expect(await storage.list('a b+c')).toEqual([path]);
    expect(await text(path)).toBe('x');
  });

  it.each(['../x', 'a/../../x', '/x', 'a//b', './a', '..\\x', 'a\0'])('refuses the path %j', async (path) => {
    const refusal = { code: 'SANGAM_USAGE' };
    await expect(storage.put(path, bytes('x'))).rejects.toMatchObject(refusal);
    await expect(storage.create(path, bytes('x'))).rejects.toMatchObject(refusal);
    await expect(storage.get(path)).rejects.toMatchObject(refusal);
    await expect(storage.list(path)).rejects.toMatchObject(refusal);
    await expect(storage.delete([path])).rejects.toMatchObject(refusal);
    expect(() => storage.within(path)).toThrow('not a path inside a storage');
  });
}
