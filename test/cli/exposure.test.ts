import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { JobManagerClient } from '@sangam/transport';
import { expect, it, onTestFinished } from 'vitest';
import { sangam, scratchFolder, startSangam } from '../../tools/command.ts';
import { startS3 } from '../../tools/s3.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';
import { selfSigned } from '../control/network-tools.ts';
import { expectGatedRows, GATED_JOB, listening } from './harness.ts';

async function start(args, options) {
  const server = await startSangam(args, options);
  onTestFinished(() => server.kill('SIGKILL'));
  return server;
}

/** Lays files out as the kubelet does a Secret's: links into a folder that one rename replaces. */
function secretVolume() {
  const folder = scratchFolder();
  for (const name of ['tls.crt', 'tls.key']) symlinkSync(`..data/${name}`, join(folder, name));
  let version = 0;
  const write = ({ cert, key }) => {
    const data = join(folder, `..${++version}`);
    mkdirSync(data);
    writeFileSync(join(data, 'tls.crt'), cert);
    writeFileSync(join(data, 'tls.key'), key);
    symlinkSync(data, join(folder, '..data_tmp'));
    renameSync(join(folder, '..data_tmp'), join(folder, '..data'));
  };
  return { write, flags: ['--tls-cert', join(folder, 'tls.crt'), '--tls-key', join(folder, 'tls.key')] };
}

async function serialAt(port) {
  const socket = connect({ host: '127.0.0.1', port, rejectUnauthorized: false, ALPNProtocols: ['h2', 'http/1.1'] });
  await once(socket, 'secureConnect');
  const { serialNumber } = socket.getPeerX509Certificate();
  socket.destroy();
  return serialNumber;
}

it.skipIf(!available('openssl'))('takes a renewed certificate on both ports, but not half of one', async () => {
  const [old, renewed] = [selfSigned('DNS:localhost'), selfSigned('DNS:localhost')];
  const volume = secretVolume();
  volume.write(old);
  const server = await start(['jobmanager', '--storage', 's', '--port', '0', '--http-port', '0', ...volume.flags]);
  const { port, httpPort } = await listening(server);
  const expectServed = async (tls) => {
    const { serialNumber } = new X509Certificate(tls.cert);
    expect([await serialAt(port), await serialAt(httpPort)]).toEqual([serialNumber, serialNumber]);
    expect(await new JobManagerClient({ address: `localhost:${port}`, tls }).list()).toEqual([]);
    expect((await fetch(`http://127.0.0.1:${httpPort}/readyz`)).status).toBe(200);
  };
  volume.write({ cert: renewed.cert, key: old.key });
  await waitFor('a warning', () => server.stderr().includes('The earlier TLS files stay in use'));
  await expectServed(old);
  volume.write(renewed);
  await waitFor('the renewal', () => server.stderr().includes('The TLS files have changed'));
  await expectServed(renewed);
});

it('opens the dashboard and the metrics to the read-only token, and no call', async () => {
  const args = ['jobmanager', '--storage', 's', '--port', '0', '--http-port', '0'];
  const { port, httpPort } = await listening(
    await start(args, { env: { SANGAM_TOKEN: 'all', SANGAM_READ_TOKEN: 'read' } }),
  );
  const url = `http://127.0.0.1:${httpPort}`;
  const statusWith = async (headers) => (await fetch(`${url}/metrics`, { headers })).status;
  const tokens = ['all', 'read', 'other'];
  expect(await Promise.all(tokens.map((token) => statusWith({ authorization: `Bearer ${token}` })))).toEqual([
    200, 200, 401,
  ]);
  const signedIn = await fetch(url, { method: 'POST', body: 'token=read', redirect: 'manual' });
  expect(await statusWith({ cookie: signedIn.headers.get('set-cookie').split(';')[0] })).toBe(200);
  await expect(new JobManagerClient({ address: `127.0.0.1:${port}`, token: 'read' }).list()).rejects.toThrow('token');
  const same = await sangam(args, { env: { SANGAM_TOKEN: 'all', SANGAM_READ_TOKEN: 'all' } });
  expect(same).toMatchObject({ code: 2, stderr: expect.stringContaining('a value of its own') });
});

it.skipIf(!available('python'))('runs one job as a deployment, with its state on S3', async () => {
  const s3 = await startS3();
  onTestFinished(() => s3.close());
  const options = { cwd: scratchFolder({ 'job.ts': GATED_JOB }), env: { ...s3.env, SANGAM_READ_TOKEN: 'read' } };
  const args = ['run', 'job.ts', '--state-dir', `${s3.location}/one`, '--host', '127.0.0.2', '--http-port', '0'];
  const run = await start(args, options);
  const url = await waitFor('its address', () => /http:\/\/127.0.0.2:\d+/.exec(run.stderr())?.[0], {
    details: run.stderr,
  });
  const metrics = async () => (await fetch(`${url}/metrics`, { headers: { authorization: 'Bearer read' } })).text();
  await waitFor('the first rows', async () => /records_out_total{.*operator="count".*} 100/.test(await metrics()));
  const statuses = ['healthz', 'readyz', 'metrics'].map(async (path) => (await fetch(`${url}/${path}`)).status);
  expect(await Promise.all(statuses)).toEqual([200, 200, 401]);
  run.kill('SIGTERM');
  expect((await run.exited).code).toBe(0);
  expectGatedRows(join(options.cwd, 'out'), 100);

  writeFileSync(join(options.cwd, 'go'), '');
  expect(await sangam(args, options)).toMatchObject({ code: 0, stderr: expect.stringContaining('Resuming') });
  expectGatedRows(join(options.cwd, 'out'), 200);
});
