import { cpSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Cluster } from '../../tools/cluster.ts';
import { scratchFolder } from '../../tools/command.ts';
import { batchAnswer, EXACT } from '../workload/audit.ts';
import { FileWorkload, SALES_JOB } from '../workload/file-workload.ts';
import { sales } from '../workload/sales.ts';
import { rising } from './faults.ts';

let cluster: Cluster;
beforeAll(async () => {
  cluster = await Cluster.start();
});
afterAll(() => cluster?.close());

async function startSlowly(workload, params = {}) {
  const id = await cluster.submit(SALES_JOB, { params: { ...workload.params, maxRate: 500, ...params } });
  const moreRows = rising(cluster, () => workload.rows().length);
  await moreRows();
  return { id, moreRows };
}

const runFrom = (savepoint, params, ...flags) =>
  cluster.submit(SALES_JOB, { params, flags: ['--from', savepoint, '--wait', '--state-memory', '256mb', ...flags] });

describe('a job that was saved while it ran, and later stopped', () => {
  const workload = new FileWorkload(20_000);
  let early;
  let moved;
  let rowsAtStop;
  beforeAll(async () => {
    const { id, moreRows } = await startSlowly(workload);
    early = await cluster.run('savepoint', id, '--to', scratchFolder());
    await cluster.progress(id);
    await moreRows();
    const latest = await cluster.run('stop', id, '--to', scratchFolder());
    expect(await cluster.api.status(id)).toMatchObject({ state: 'stopped', restarts: 0 });
    rowsAtStop = workload.rows();
    moved = join(scratchFolder(), 'moved');
    renameSync(latest, moved);
    rmSync(join(cluster.storage, 'jobs', id), { recursive: true });
  });

  const copyOf = (folder) => {
    const copy = join(scratchFolder(), 'copy');
    cpSync(folder, copy, { recursive: true });
    return copy;
  };
  /** Each test goes on from the output as it was at the stop. */
  const paramsWithCopy = () => ({ ...workload.params, output: copyOf(workload.params.output) });

  it('goes on from the moved savepoint into the same folder, at another parallelism', async () => {
    const params = paramsWithCopy();
    await runFrom(moved, params, '--parallelism', '3', '--state-memory', '1mb');
    expect(workload.audit(rowsAtStop).lost).toBeGreaterThan(0);
    expect(workload.audit(workload.rows(params.output))).toMatchObject(EXACT);
  });

  it('refuses the earlier savepoint, which would repeat rows, unless that is allowed', async () => {
    const params = paramsWithCopy();
    await expect(runFrom(early, params)).rejects.toThrow('--allow-replay');
    expect(workload.rows(params.output)).toEqual(rowsAtStop);
    await runFrom(early, params, '--allow-replay');
    const { lost, repeated, wrong } = workload.audit(workload.rows(params.output));
    expect({ lost, wrong, hasRepeats: repeated > 0 }).toEqual({ lost: 0, wrong: 0, hasRepeats: true });
  });

  it('keeps its rows under a changed bound', async () => {
    const params = { ...paramsWithCopy(), payWithin: 9000 };
    await runFrom(moved, params);
    const rows = workload.rows(params.output);
    const pairs = rows.filter((row) => row.startsWith('pair')).map((row) => row.split(' ').slice(1));
    // Each order and each payment is in exactly one row, whichever bound it met.
    for (const [side, count] of [20_000, 18_000].entries()) {
      const ids = pairs.map((pair) => pair[side]).filter((id) => id !== '-');
      expect([ids.length, new Set(ids).size]).toEqual([count, count]);
    }
    const others = (all) => all.filter((row) => !row.startsWith('pair')).sort();
    expect(others(rows)).toEqual(others([...batchAnswer(sales(0, 20_000))]));
  });

  it.each([
    ['damaged', (file) => writeFileSync(file, readFileSync(file).fill(0xff, readFileSync(file).length - 4))],
    ['missing', (file) => rmSync(file)],
  ])('names a %s file, and writes no row', async (_, spoil) => {
    const savepoint = copyOf(moved);
    const [name] = readdirSync(join(savepoint, 'data'));
    spoil(join(savepoint, 'data', name));
    const params = paramsWithCopy();
    await expect(runFrom(savepoint, params)).rejects.toThrow(name);
    expect(workload.rows(params.output)).toEqual(rowsAtStop);
  });
});

it('fires every window on a stop with --drain, and refuses to go on from there', async () => {
  const workload = new FileWorkload(20_000);
  const { id } = await startSlowly(workload);
  const savepoint = await cluster.run('stop', id, '--drain');
  const rows = workload.rows().map((row) => row.split(' '));
  const orderIds = rows.filter(([kind, order]) => kind === 'pair' && order !== '-').map(([, order]) => Number(order));
  const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
  // Each order that was read has been counted, paired or padded, and summed in a window.
  expect(orderIds).toHaveLength(rows.filter(([kind]) => kind === 'count').length);
  expect(sum(rows.filter(([kind]) => kind === 'window').map((row) => Number(row[3])))).toBe(sum(orderIds));
  expect(orderIds.length).toBeLessThan(20_000);
  await expect(runFrom(savepoint, workload.params)).rejects.toThrow('--drain');
});

it('fails a job whose function keeps throwing, and resumes the mended job from its last checkpoint', async () => {
  const workload = new FileWorkload(5000);
  const { id } = await startSlowly(workload, { failAt: 1500, maxRate: 1000 });
  const { state, failures, lastCheckpoint } = await cluster.api.wait(id);
  expect(state).toBe('failed');
  expect(failures.at(-1).message).toMatch(/Order 1500 is cursed.*job\.ts:\d+/s);
  await runFrom(lastCheckpoint.location, workload.params);
  expect(workload.audit()).toMatchObject(EXACT);
});
