import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { scratchFolder, startProgram } from '../../../tools/command.ts';
import { available } from '../../../tools/services.ts';
import { mountVolume } from '../../../tools/volume.ts';
import { waitFor } from '../../../tools/wait.ts';
import { storageContract } from '../test-support/storage-contract.ts';
import { openStorage } from './open-storage.ts';

describe('the contract', () => storageContract(() => openStorage(join(scratchFolder(), 'not/yet/there'))));

it('makes nothing until it writes, and leaves no empty folder but its own', async () => {
  const root = join(scratchFolder(), 'storage');
  const job = (await openStorage(root)).within('jobs/1');
  await job.list('');
  expect(existsSync(root)).toBe(false);
  await job.put('data/a', Buffer.from('a'));
  await job.create('checkpoints/1', Buffer.from('b'));
  await job.create('checkpoints/1', Buffer.from('c'));
  await job.delete(await job.list(''));
  expect(readdirSync(root)).toEqual([]);
});

it('writes into a folder while others empty and remove it', async () => {
  const storage = await openStorage(scratchFolder());
  const churn = async (path) => {
    for (let round = 0; round < 40; round++) {
      await storage.put(path, Buffer.from(`${round}`));
      expect(String(await storage.get(path))).toBe(`${round}`);
      await storage.delete([path]);
    }
  };
  await Promise.all(['a/b/1', 'a/b/2', 'a/c/3'].map(churn));
  expect(readdirSync(storage.location)).toEqual([]);
});

it.runIf(process.platform === 'linux')(
  'shows no part of a file whose writer was killed, and clears what it left',
  async () => {
    const root = scratchFolder();
    const script = `
    const { openStorage } = await import(${JSON.stringify(new URL('open-storage.ts', import.meta.url))});
    const storage = await openStorage(${JSON.stringify(root)});
    for (let fill = 0; ; fill++) await storage.put('data/file', Buffer.alloc(8 << 20, fill));`;
    const args = ['--import', 'tsx', '--input-type=module', '-e', script];
    const writer = startProgram(process.execPath, args, { cwd: process.cwd() });
    const names = () => readdirSync(join(root, 'data'));
    const threadStates = (pid) => execFileSync('ps', ['-L', '-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
    await waitFor(
      'the writer to be stopped between two versions',
      async () => {
        writer.kill('SIGCONT');
        await waitFor('a second file', () => names().length === 2, { everyMs: 1, details: writer.stderr });
        writer.kill('SIGSTOP');
        await waitFor('all its threads to stop', () => /^(T\S*\s*)+$/.test(threadStates(writer.pid)), { everyMs: 1 });
        return names().length === 2;
      },
      { everyMs: 1 },
    );
    const storage = await openStorage(root);
    expect(await storage.list('')).toEqual(['data/file']);
    expect(names()).toHaveLength(2);

    writer.kill('SIGKILL');
    await writer.exited;
    const file = await storage.get('data/file');
    expect(file.equals(Buffer.alloc(8 << 20, file[0]))).toBe(true);
    await storage.delete(['data/file']);
    expect(readdirSync(root)).toEqual([]);
  },
);

it("clears another host's scratch file once it is old", async () => {
  const root = scratchFolder({ 'a/.host-1-old.sangam-tmp': '', 'b/.host-1-new.sangam-tmp': '' });
  utimesSync(join(root, 'a/.host-1-old.sangam-tmp'), 0, 0);
  expect(await (await openStorage(root)).list('')).toEqual([]);
  expect(readdirSync(root)).toEqual(['b']);
});

it.skipIf(!available('mount'))('names a full disk, keeps the old file and leaves no litter', async () => {
  const root = scratchFolder();
  onTestFinished(mountVolume(root, 1));
  const storage = await openStorage(root);
  await storage.put('file', Buffer.from('old'));
  await expect(storage.put('file', Buffer.alloc(2 << 20))).rejects.toMatchObject({
    code: 'SANGAM_UNAVAILABLE',
    message: expect.stringContaining(`The disk that holds ${root} is full`),
  });
  expect(String(await storage.get('file'))).toBe('old');
  expect(readdirSync(root)).toEqual(['file']);
});

it('takes a relative path or a file URL, and refuses what is neither a folder nor S3', async () => {
  const folder = scratchFolder({ file: '' });
  expect((await openStorage('some/where/')).location).toBe(join(process.cwd(), 'some/where'));
  expect((await openStorage(pathToFileURL(folder).href)).location).toBe(folder);
  await expect(openStorage(join(folder, 'file'))).rejects.toThrow('is a file');
  for (const location of ['', 'gs://bucket/x', 's3://', 's3:/bucket']) {
    await expect(openStorage(location)).rejects.toThrow('Give a directory or s3://bucket/prefix');
  }
});
