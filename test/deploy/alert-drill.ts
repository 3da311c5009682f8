// Lets S3 refuse a running job's writes, and waits in real time for a real Prometheus to fire the alerts and to clear them.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer, request } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Cluster } from '../../tools/cluster.ts';
import { s3Environment, startS3 } from '../../tools/s3.ts';
import { waitFor } from '../../tools/wait.ts';
import { EXACT } from '../workload/audit.ts';
import { FileWorkload, SALES_JOB } from '../workload/file-workload.ts';
import { READ_TOKEN, startPrometheus } from './prometheus.ts';

const DRILLS = [
  { name: 'every-write', refused: /./, alerts: ['SangamJobNotRunning', 'SangamCheckpointOld'] },
  { name: 'data-files', refused: /\.sgd/, alerts: ['SangamJobRestartsOften', 'SangamCheckpointOld'] },
];
const PATIENCE = { timeoutMs: 15 * 60_000, everyMs: 5000 };

const s3 = await startS3();

async function startProxy() {
  const fault = { refused: null };
  const server = createServer((incoming, response) => {
    const { method, url: path, headers } = incoming;
    if (method === 'PUT' && fault.refused?.test(path)) {
      incoming.resume().on('end', () => response.writeHead(403).end('<Error><Code>AccessDenied</Code></Error>'));
      return;
    }
    const forwarded = request({ host: '127.0.0.1', port: s3.port, method, path, headers }, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(forwarded.on('error', () => response.destroy()));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { fault, env: s3Environment(`http://127.0.0.1:${(server.address() as AddressInfo).port}`) };
}

async function drill({ name, refused, alerts }) {
  const { fault, env } = await startProxy();
  const cluster = await Cluster.start({
    ...{ storage: `${s3.location}/${name}`, workers: 1, standby: true },
    env: { ...env, SANGAM_READ_TOKEN: READ_TOKEN },
  });
  const targets = cluster.jobManagers.map((server) => server.httpAddress);
  const prometheus = await startPrometheus(targets, '15s');
  const workload = new FileWorkload(3000);
  const flags = ['--parallelism', '1', '--checkpoint-interval', '10s'];
  const id = await cluster.submit(SALES_JOB, { params: { ...workload.params, maxRate: 10 }, flags });
  await cluster.progress(id);
  assert.deepEqual(await prometheus.firing(), []);

  fault.refused = refused;
  const since = Date.now();
  const say = (text: string) => console.log(`${name}, after ${Math.round((Date.now() - since) / 1000)} s: ${text}`);
  for (const alert of alerts) {
    await waitFor(alert, async () => (await prometheus.firing()).includes(alert), PATIENCE);
    say(`${alert} fires`);
  }

  fault.refused = null;
  const hasCleared = async () => !(await prometheus.firing()).includes('SangamCheckpointOld');
  await waitFor('the alert to clear', hasCleared, PATIENCE);
  say('S3 takes writes again, and SangamCheckpointOld has cleared');
  await cluster.run('deploy', SALES_JOB, '--unset-param', 'maxRate');
  await cluster.untilJob(id, 'its end', ({ state }) => state === 'finished');
  const audit = workload.audit();
  assert.deepEqual(audit, { ...audit, ...EXACT });
  say('the job has finished with every row once');
  await Promise.all([cluster.close(), prometheus.close()]);
}

await Promise.all(DRILLS.map(drill));
process.exit();
