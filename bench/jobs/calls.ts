// Calls an HTTP service for each id, or without the param `port` waits `serviceMs` in its place. It never ends.
import { Agent, get } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineJob } from 'sangam';
import { marksSink, pacedSource } from './endless.ts';
import { numberParam } from './endpoints.ts';

export default defineJob('calls', (job) => {
  const { port } = job.params;
  const serviceMs = numberParam(job, 'serviceMs');
  const agent = new Agent({ keepAlive: true });
  const ask = (id: number, signal: AbortSignal) =>
    new Promise<number>((resolve, reject) => {
      get({ host: '127.0.0.1', port, path: `/${id}`, agent, signal }, (response) => {
        response.resume().on('end', () => resolve(Number(response.headers.id)));
      }).on('error', reject);
    });

  let next = 0;
  job
    .source(
      'ids',
      pacedSource(job, (id) => [id]),
    )
    .mapAsync((id, { signal }) => (port === undefined ? sleep(serviceMs, id, { signal }) : ask(id, signal)), {
      concurrency: numberParam(job, 'concurrency'),
      timeout: numberParam(job, 'timeoutMs'),
      retries: 0,
      onError: (_error, id) => id,
    })
    .map((id) => {
      if (id !== next++) throw new Error(`The result ${id} came in the place of ${next - 1}.`);
      return id;
    })
    .sink('marks', marksSink(job));
});
