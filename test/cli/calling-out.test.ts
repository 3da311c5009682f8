import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Cluster } from '../../tools/cluster.ts';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { partLines } from '../support/parts.ts';

/** Counts up to the param `count`, or for ever, and has a service double each number. */
const jobWith = (service: string) => `
  import { setTimeout as sleep } from 'node:timers/promises';
  import { defineJob, defineSource, toFile } from 'sangam';
  export default defineJob('doubles', (job) => {
    const count = Number(job.params.count ?? Infinity);
    const numbers = defineSource({
      bounded: count < Infinity,
      async *read(_split, position = 0) {
        for (let n = position; n < count; n++) {
          yield { records: [n], position: n + 1 };
          await sleep(count < Infinity ? 0 : 20);
        }
      },
    });
    const double = async (n, { signal }) => {
      const response = await fetch('${service}/' + n, { signal });
      if (!response.ok) throw new Error('Status ' + response.status);
      return response.json();
    };
    job
      .source('numbers', numbers)
      .mapAsync(double, { concurrency: 5, retries: 2 })
      .name('double')
      .sink('out', toFile(job.params.out ?? 'out'));
  });`;

async function startService(refuses: (n: number) => boolean) {
  const server = createServer(({ url }, response) => {
    const n = Number(url.slice(1));
    response.writeHead(refuses(n) ? 503 : 200).end(String(2 * n));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

const RUN = ['run', 'job.js', '--state-dir', 'state', '--checkpoint-interval', '100ms'];

it('rides out an outage of the service, and commits each result once and in order', async () => {
  // Four attempts fail with three tries each. The third would end a job whose calls had never worked.
  let refusals = 0;
  const refuses = (n) => n >= 20 && refusals < 12 && (n > 20 || ++refusals > 0);
  const cwd = scratchFolder({ 'job.js': jobWith(await startService(refuses)) });
  const { code, stderr } = await sangam([...RUN, '--param', 'count=200'], { cwd });
  expect(code, stderr).toBe(0);
  expect(stderr).toMatch(/restarted [45] times/);
  expect(partLines(join(cwd, 'out')).map(Number)).toEqual(Array.from({ length: 200 }, (_, n) => 2 * n));
});

it('fails at the outage timeout on a record that is always refused, though its source goes on', async () => {
  const cwd = scratchFolder({ 'job.js': jobWith(await startService((n) => n === 3)) });
  const { code, stderr } = await sangam([...RUN, '--outage-timeout', '1s'], { cwd });
  expect(code).toBe(1);
  expect(stderr).toContain('The call of "double" failed 3 times on 3: Error: Status 503');
  expect(stderr).toContain('--outage-timeout of 1s');
});

it('rolls back a deploy whose calls never end', async () => {
  const service = await startService(() => false);
  const folder = scratchFolder({ 'job.js': jobWith(service) });
  const file = join(folder, 'job.js');
  const cluster = await Cluster.start({ workers: 1 });
  onTestFinished(() => cluster.close());
  const flags = ['--param', `out=${join(folder, 'out')}`, '--parallelism', '1', '--checkpoint-interval', '100ms'];
  await cluster.run('deploy', file, ...flags);
  writeFileSync(file, jobWith(service).replace('const response =', 'await sleep(1e7); const response ='));
  await expect(cluster.run('deploy', file, '--deploy-timeout', '4s')).rejects.toThrow(
    /rolled back|old version|previous version/,
  );
});
