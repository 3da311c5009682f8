import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { silentLogger } from '@sangam/base';
import { expect, it, onTestFinished } from 'vitest';
import { DataFolders } from './data-folders.ts';

it('removes the folders of dead workers, and no others', async () => {
  const directory = mkdtempSync(join(tmpdir(), 'sangam-test-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const folders = await DataFolders.open(directory, silentLogger);
  const own = basename(folders.reserve());
  const host = own.split('-')[2];
  const of = (where, pid) => `sangam-slot-${where}-${pid}-00000000-ab`;
  const kept = [own, of(host, process.ppid), of('f', 1), 'sangam-slot-notes'];
  const stale = [of(host, spawnSync(process.execPath, ['--version']).pid), of(host, process.pid), of('f', 2)];
  for (const name of [...kept, ...stale]) mkdirSync(join(directory, name, 'db'), { recursive: true });
  for (const name of [of('f', 2), 'sangam-slot-notes']) utimesSync(join(directory, name), 0, 0);

  (await DataFolders.open(directory, silentLogger)).close();
  folders.close();
  expect(readdirSync(directory).sort()).toEqual(kept.sort());
});
