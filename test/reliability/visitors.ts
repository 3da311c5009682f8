import { rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { SLOT_HUNG, SLOT_OUT_OF_MEMORY } from '@sangam/protocol';
import type { Cluster } from '../../tools/cluster.ts';
import { FileWorkload, SALES_JOB } from '../workload/file-workload.ts';

const HOG_JOB = fileURLToPath(new URL('hog-job.ts', import.meta.url));

/** A job that comes and goes. It rejects unless the job ends as it should. */
export type Visitor = () => Promise<void>;

/** Jobs that behave, by how they end. They share an output folder, so they must come one at a time. */
export function goodVisitors(cluster: Cluster): Record<string, Visitor> {
  const workload = new FileWorkload(6000);
  const start = async (): Promise<string> => {
    rmSync(workload.params.output, { recursive: true, force: true });
    const id = await cluster.submit(SALES_JOB, { params: { ...workload.params, maxRate: 200 }, flags: ['-p', '1'] });
    await cluster.progress(id);
    return id;
  };
  return {
    async 'stopped, resumed and finished'() {
      const savepoint = await cluster.api.stop(await start(), { to: null, drain: false });
      await cluster.submit(SALES_JOB, { params: workload.params, flags: ['--from', savepoint, '--wait'] });
      const { examples } = workload.audit();
      if (examples.length > 0) throw new Error(`A passing job wrote the wrong rows: ${examples.join(', ')}`);
    },
    async cancelled() {
      await cluster.api.cancel(await start());
    },
  };
}

export function badVisitors(cluster: Cluster): Record<string, Visitor> {
  const hog = (kind: string, code: string) => async (): Promise<void> => {
    const id = await cluster.submit(HOG_JOB, { params: { hog: kind }, flags: ['-p', '1'] });
    const { failures } = await cluster.untilJob(id, `the ${kind} hog to fail`, ({ state }) => state === 'failed');
    if (!failures.some((failure) => failure.code === code)) {
      throw new Error(`The ${kind} hog failed for another reason: ${failures.at(-1)?.message}`);
    }
  };
  return { 'looped forever': hog('time', SLOT_HUNG), 'ran out of memory': hog('memory', SLOT_OUT_OF_MEMORY) };
}
