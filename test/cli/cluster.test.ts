import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sangam, startSangam } from '../../tools/command.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { committedRows, expectGatedRows, GATED_JOB, JOIN_FILES, lines, listening, project } from './harness.ts';

const JOBMANAGER = ['jobmanager', '--storage', 'storage', '--port', '0', '--http-port', '0'];

it('takes a job through every command of a cluster', async () => {
  const folder = project({ ...JOIN_FILES, 'gated.js': GATED_JOB });
  const out = join(folder.cwd, 'out');
  const jobmanager = await startSangam(JOBMANAGER, folder);
  const { port, httpPort } = await listening(jobmanager);
  const options = { cwd: folder.cwd, env: { ...folder.env, SANGAM_JOBMANAGER: `127.0.0.1:${port}` } };
  const succeed = async (...args) => {
    const result = await sangam(args, options);
    expect(result.code, result.stderr).toBe(0);
    return result.stdout;
  };
  const json = async (...args) => JSON.parse(await succeed(...args, '--json'));

  // A second job manager that cannot listen leaves the first one its storage.
  const clash = await sangam([...JOBMANAGER, '--port', String(port)], folder);
  expect(clash).toMatchObject({ code: 1, stderr: expect.stringContaining('Choose another with --port') });
  expect((await fetch(`http://127.0.0.1:${httpPort}/readyz`)).status).toBe(200);

  const submitted = await succeed('submit', 'gated.js', '--checkpoint-interval', '200ms');
  expect(submitted).toMatch(/^\S+\n$/);
  const id = submitted.trim();
  expect(await json('status', id)).toMatchObject({
    id,
    name: 'gated',
    state: 'pending',
    parallelism: 1,
    restarts: 0,
    lastCheckpoint: null,
  });
  expect(await succeed('why', 'gated')).toMatch(/slot[\s\S]*worker/);

  const worker = await startSangam(['worker', '--slots', '2'], options);
  const health = `http://127.0.0.1:${(await listening(worker)).httpPort}/healthz`;
  expect((await fetch(health)).status).toBe(200);
  await waitFor('the first rows', () => committedRows(out).length === 100, { details: jobmanager.stderr });
  expect(await succeed('status', 'gated')).toMatch(/State +running\n[\s\S]*^count +keyed-process +100 +100 /m);
  expect(await json('peek', 'gated', 'count', '--within', '100ms')).toEqual([]);
  expect(await succeed('workers')).toMatch(/^ID +HOST +SLOTS +FREE.*\n\S+ +\S+ +2 +1 /);

  const following = await startSangam(['logs', id, '--follow', '--json'], options);
  await succeed('rescale', id, '2');
  expect(await json('list')).toMatchObject([{ id, parallelism: 2 }]);

  const savepoint = (await succeed('savepoint', id, '--to', 'saves')).trimEnd();
  expect(savepoint.startsWith(join(folder.cwd, 'saves'))).toBe(true);
  expect(await succeed('inspect', savepoint)).toMatch(/^count +keyed process function .*state count: 10$/m);
  expect(await succeed('inspect', savepoint, '--key', '3')).toMatch(/TIME +VALUE\ncount +state count +3 +10\n$/);

  const stopped = (await succeed('stop', id, '--to', 'saves')).trimEnd();
  expect(stopped).not.toBe(savepoint);
  const followed = lines((await following.exited).stdout).map((line) => JSON.parse(line));
  expect(new Set(followed.map(({ sequence }) => sequence)).size).toBe(followed.length);
  expect(await succeed('logs', id)).toContain(followed.at(-1).message);

  writeFileSync(join(folder.cwd, 'go'), '');
  const resumed = await sangam(['submit', 'gated.js', '--from', stopped, '--wait'], options);
  expect(resumed).toMatchObject({ code: 0, stderr: expect.stringMatching(/finished after .*100 rows in, 100 out/) });
  expectGatedRows(out, 200);

  const waiting = await startSangam(['submit', 'job.ts', '--parallelism', '3', '--wait'], options);
  await waitFor('the id', () => waiting.stdout() !== '');
  await succeed('cancel', 'pairs');
  expect(await waiting.exited).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/needs 3 slots[\s\S]*was cancelled/),
  });
  expect(lines(await succeed('list')).map((line) => line.split(/ +/).slice(1, 3))).toEqual([
    ['NAME', 'STATE'],
    ['gated', 'stopped'],
    ['gated', 'finished'],
    ['pairs', 'cancelled'],
  ]);
  expect(await sangam(['status', 'nobody'], options)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('nobody'),
  });

  for (const server of [worker, jobmanager]) {
    server.kill('SIGTERM');
    const { code, stderr } = await server.exited;
    expect(code).toBe(0);
    for (const line of lines(stderr)) expect(JSON.parse(line)).toHaveProperty('level');
  }
  folder.expectNothingLeft();
});

describe.skipIf(!available('openssl'))('with a token and TLS', () => {
  it('runs a job for those who have both, and refuses the others', async () => {
    const folder = project(JOIN_FILES);
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 -subj /CN=localhost';
    const names = '-addext subjectAltName=DNS:localhost,IP:127.0.0.1 -keyout key.pem -out cert.pem';
    execFileSync('openssl', `${request} ${names}`.split(' '), { cwd: folder.cwd, stdio: 'ignore' });
    const identity = ['--tls-cert', 'cert.pem', '--tls-key', 'key.pem'];
    const token = 'a-token-for-this-test';

    const jobmanager = await startSangam([...JOBMANAGER, ...identity, '--token', token], folder);
    const { port, httpPort } = await listening(jobmanager);
    const env = { SANGAM_JOBMANAGER: `localhost:${port}`, SANGAM_TOKEN: token, SANGAM_TLS_CA: 'cert.pem' };
    const options = { cwd: folder.cwd, env };
    const worker = await startSangam(['worker', '--slots', '2', ...identity], options);
    expect(await sangam(['submit', 'job.ts', '-p', '2', '--wait'], options)).toMatchObject({ code: 0 });
    await waitFor('the rows', () => lines(worker.stdout()).length === 2);
    expect(lines(worker.stdout()).sort()).toEqual(['a 500', 'b 3000']);

    const refused = { code: 1, stdout: '', stderr: expect.stringMatching(/token/) };
    expect(await sangam(['list', '--token', 'wrong'], options)).toMatchObject(refused);
    expect(await sangam(['worker', '--token', 'wrong', ...identity], options)).toMatchObject(refused);
    const untrusting = await sangam(['list', '--tls'], { ...options, env: { ...env, SANGAM_TLS_CA: '' } });
    expect(untrusting).toMatchObject({ code: 1, stderr: expect.stringMatching(/certificate/) });

    const ca = readFileSync(join(folder.cwd, 'cert.pem'));
    const metrics = (headers) =>
      new Promise((resolve, reject) => {
        const url = `https://127.0.0.1:${httpPort}/metrics`;
        get(url, { ca, headers }, (response) => resolve(response.resume().statusCode)).on('error', reject);
      });
    expect([await metrics({}), await metrics({ authorization: `Bearer ${token}` })]).toEqual([401, 200]);

    for (const server of [worker, jobmanager]) {
      server.kill('SIGINT');
      expect(await server.exited).toMatchObject({ code: 0, stderr: expect.not.stringContaining(token) });
    }
  });
});
