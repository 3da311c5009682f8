import { expect, onTestFinished } from 'vitest';
import { Cluster, type ClusterOptions } from '../../tools/cluster.ts';

/** A cluster that ends with the test. */
export async function startCluster(options?: ClusterOptions): Promise<Cluster> {
  const cluster = await Cluster.start(options);
  onTestFinished(() => cluster.close());
  return cluster;
}

/** Lets a fault befall a running job, and waits for it to restart and to complete later checkpoints. */
export async function survive(cluster: Cluster, id: string, fault: () => unknown) {
  const before = await cluster.api.status(id);
  await fault();
  const after = await cluster.progress(id, before.restarts + 1);
  expect(after.lastCheckpoint.id).toBeGreaterThan(before.lastCheckpoint.id);
  return after;
}

/** SIGKILL for a slot, a worker and the job manager, and then from two slots to three to one. */
export async function killAndRescale(cluster: Cluster, id: string, moreRows: () => Promise<unknown>): Promise<void> {
  await cluster.progress(id);
  await moreRows();
  await survive(cluster, id, async () => process.kill((await cluster.workerOf(id)).slots(id)[0], 'SIGKILL'));
  await moreRows();
  for (const server of [await cluster.workerOf(id), cluster.jobManager]) {
    await survive(cluster, id, () => server.kill().then(() => server.start()));
    await moreRows();
  }
  for (const parallelism of [3, 1]) {
    await cluster.run('rescale', id, String(parallelism));
    expect((await cluster.progress(id)).slots).toHaveLength(parallelism);
    await moreRows();
  }
}

/** Gives a function that waits until `count` has risen since it was called. */
export function rising(cluster: Cluster, count: () => number): () => Promise<unknown> {
  return () => {
    const before = count();
    return cluster.until('more rows to be committed', () => count() > before);
  };
}
