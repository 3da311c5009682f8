import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../tools/command.ts';
import { BuiltPackage, type Servers } from '../built-package.ts';
import { callJobManager } from '../grpc.ts';
import { FIXTURES, sortedLines } from '../rows.ts';
import { RELEASES } from '../surface/facts.ts';
import { INPUT } from './layout.ts';

let servers: Servers;

beforeAll(async () => {
  servers = await (await BuiltPackage.present()).startServers(scratchFolder(), 2);
});
afterAll(() => servers?.kill());

const withBundles = readdirSync(RELEASES).filter((name) => existsSync(join(RELEASES, name, 'bundles')));

describe.each(withBundles)('a bundle that the release %s submitted', (name) => {
  const read = (file: string) => readFileSync(join(RELEASES, name, 'bundles', file), 'utf8');
  const call = async (method: string, request: object) =>
    JSON.parse((await callJobManager(servers.address, join(RELEASES, name, 'proto'), method, request)).status_json);
  const submission = (job: string) => ({ ...JSON.parse(read(`${job}.json`)), working_directory: scratchFolder(INPUT) });

  async function expectRows(expected: string, start: () => Promise<string>): Promise<void> {
    const before = servers.worker.stdout().length;
    expect(await call('Wait', { job: await start() })).toMatchObject({ state: 'finished', failures: [] });
    await expect
      .poll(() => sortedLines(servers.worker.stdout().slice(before)), { timeout: 10_000 })
      .toEqual(sortedLines(expected));
  }

  it('gives the rows that it gave then', () =>
    expectRows(read('steps-rows.txt'), async () => (await call('Submit', submission('steps'))).id));

  it('restores every kind of state, stops and resumes', () =>
    expectRows(readFileSync(join(FIXTURES, 'format-1/remaining-rows.txt'), 'utf8'), async () => {
      const request = submission('every-state');
      const from = join(FIXTURES, 'format-1/savepoint');
      const { id } = await call('Submit', { ...request, from, params: [{ name: 'half', value: 'yes' }] });
      await servers.until(id, 'to run', ({ state }) => state === 'running');
      await servers.client.run('stop', id);
      await call('Resume', { ...request, job: id, parallelism: 2 });
      return id;
    }));
});
