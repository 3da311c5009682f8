import { join } from 'node:path';
import parseMetrics from 'parse-prometheus-text-format';
import type { BuiltPackage, Servers } from '../built-package.ts';
import { callJobManager } from '../grpc.ts';
import { type Facts, jobsFolder, shapeOf } from './facts.ts';

const ROUTES = [
  '/',
  '/app.js',
  '/app.css',
  '/icon.svg',
  '/healthz',
  '/readyz',
  '/metrics',
  '/api/cluster',
  '/api/jobs/none',
];

/** Servers with a job in each state that lasts. */
export async function startScene(sangam: BuiltPackage, release: string) {
  const servers = await sangam.with({ cwd: jobsFolder() }).startServers('storage', 4);
  const { client, until } = servers;
  const submit = async (mode: string, isReady: (job) => unknown, ...flags: string[]) => {
    const id = await client.run(
      'submit',
      'jobs.ts',
      '--param',
      `mode=${mode}`,
      '--checkpoint-interval',
      '1s',
      ...flags,
    );
    await until(id, 'to settle', isReady);
    return id;
  };
  try {
    const [running, stuck, failed, finished] = await Promise.all([
      submit('joins', (job) => job.checkpoints.length > 1 && job.summary.rowsOut === 2),
      submit('hangs', (job) => job.pendingCheckpoint !== null && job.summary.rowsIn === 1),
      submit('throws', (job) => job.state === 'failed'),
      submit('ends', (job) => job.state === 'finished'),
    ]);
    const waiting = await submit('ends', (job) => job.waitingForSlots, '--parallelism', '9');
    const jobs = { running, stuck, failed, finished, waiting };
    return {
      look: async () => (await Promise.all([jsonFacts(servers, jobs), httpFacts(servers, jobs)])).flat(),
      /** Ends jobs, so it comes last. */
      call: () => grpcFacts(servers, jobs, release),
      close: servers.kill,
    };
  } catch (error) {
    await servers.kill();
    throw error;
  }
}

type Jobs = Record<string, string>;

async function jsonFacts({ client, jobManager, worker }: Servers, jobs: Jobs): Promise<Facts> {
  const facts = [
    ...shapeOf('log of jobmanager, listening', jobManager.listening),
    ...shapeOf('log of worker, listening', worker.listening),
    ...shapeOf('list', await client.json('list')),
    ...shapeOf('workers', await client.json('workers')),
  ];
  for (const [state, id] of Object.entries(jobs))
    facts.push(...shapeOf(`status <${state}>`, await client.json('status', id)));
  for (const state of ['failed', 'waiting', 'running']) {
    facts.push(...shapeOf(`why <${state}>`, await client.json('why', jobs[state])));
  }
  const log = await client.run('logs', jobs.failed, '--json');
  return [...facts, ...log.split('\n').flatMap((line) => shapeOf('logs', JSON.parse(line)))];
}

async function httpFacts({ jobManager, worker }: Servers, jobs: Jobs): Promise<Facts> {
  const facts: Facts = [];
  const get = async (server: string, port: number, path: string, shown = path) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`);
    const [type, body, route] = [response.headers.get('content-type'), await response.text(), `${server} GET ${shown}`];
    facts.push(`${route} answers ${response.status} ${type}`);
    if (type.includes('json')) facts.push(...shapeOf(`${route} body`, JSON.parse(body)));
    if (path === '/metrics') facts.push(...metricFacts(server, body));
  };
  const { httpPort } = jobManager.listening;
  for (const path of ROUTES) await get('jobmanager', httpPort, path);
  for (const [state, id] of Object.entries(jobs))
    await get('jobmanager', httpPort, `/api/jobs/${id}`, `/api/jobs/<${state}>`);
  for (const path of ['/healthz', '/readyz', '/metrics']) await get('worker', worker.listening.httpPort, path);
  return facts;
}

function metricFacts(server: string, text: string): Facts {
  const types = [...text.matchAll(/^# TYPE (\S+) (\S+)$/gm)].map(
    ([, name, type]) => `${server} metric ${name} is a ${type}`,
  );
  const labels = parseMetrics(text).flatMap(({ name, metrics }) =>
    metrics
      .flatMap(({ labels = {} }) => Object.entries(labels))
      .map(
        ([label, value]) =>
          `${server} metric ${name} has label ${label}${/^(state|side)$/.test(label) ? `=${value}` : ''}`,
      ),
  );
  return [...types, ...labels];
}

async function grpcFacts({ address }: Servers, jobs: Jobs, release: string): Promise<Facts> {
  const facts: Facts = [];
  const call = async (name: string, request: object, what = name) => {
    try {
      facts.push(
        ...shapeOf(`grpc ${what} reply`, await callJobManager(address, join(release, 'proto'), name, request)),
      );
    } catch ({ code, metadata }) {
      const trailer = JSON.parse(metadata.get('sangam-error-bin')[0] ?? 'null');
      facts.push(...shapeOf(`grpc ${what} refusal`, { status: String(code), trailer }));
    }
  };
  for (const name of ['List', 'Workers']) await call(name, {});
  for (const name of ['Status', 'Wait', 'Logs', 'Why']) await call(name, { job: jobs.failed });
  await call('Status', { job: 'none' }, 'Status <unknown>');
  await call('Rescale', { job: jobs.waiting, parallelism: 8 });
  await call('Cancel', { job: jobs.waiting });
  for (const name of ['Savepoint', 'Stop']) await call(name, { job: jobs.running, to: jobsFolder() });
  return facts;
}
