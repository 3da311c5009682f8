import { readdirSync, readFileSync, renameSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import type { SubtaskState } from '@sangam/storage';
import fc from 'fast-check';
import { type ToFileOptions, toFile } from 'sangam';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../../../tools/command.ts';
import { sinkDriver } from '../../../test-support/drivers.ts';
import type { SinkRecovery } from '../../driver/sink-driver.ts';

const LINEAGE = 'a'.repeat(16);

function output(options?: ToFileOptions, workingDirectory = scratchFolder(), name = 'out') {
  const directory = join(workingDirectory, 'out');
  const driver = () => sinkDriver(toFile('out', options), { workingDirectory, name });
  const names = (prefix: string) =>
    readdirSync(directory)
      .filter((file) => file.startsWith(prefix))
      .sort();
  const failures: unknown[] = [];
  return {
    directory,
    failures,
    names,
    parts: () => names('part-').map((file) => readFileSync(join(directory, file), 'utf8')),
    async recover(checkpointId: number, states: SubtaskState[], more: Partial<SinkRecovery> = {}) {
      const made = await driver();
      const restored = { lineage: LINEAGE, checkpointId, states };
      const usual = { lineage: LINEAGE, parallelism: 1, fromSavepoint: false, allowReplay: false };
      await made.driver.recover({ ...usual, restored, ...more });
      return made.warnings;
    },
    async open(checkpointId: number, subtask = 0, parallelism = 1, lineage = LINEAGE) {
      const sink = (await driver()).driver;
      const fail = (error: unknown) => void failures.push(error);
      const writer = await sink.open({ lineage, subtask, parallelism, checkpointId, recovered: [], fail });
      const stage = (id: number, ...rows: unknown[]) => {
        for (const row of rows) writer.write(row, 0);
        return writer.snapshot(id);
      };
      return { writer, stage, close: () => sink.close() };
    },
  };
}

it('shows each part at its commit, in order, and makes no empty one', async () => {
  const out = output();
  const { writer, stage, close } = await out.open(9);
  await Promise.all([stage(9, { id: 9007199254740993n }), stage(10, 'b'), stage(11)]);
  expect(out.parts()).toEqual([]);
  await writer.commit(9);
  expect(out.names('part-')).toEqual([`part-${LINEAGE}-0000000009-0000-762069bc.jsonl`]);
  await writer.commit(11);
  writer.write('x'.repeat(100_000), 0);
  await writer.ready();
  await close();
  expect(out.parts()).toEqual(['{"id":9007199254740993}\n', '"b"\n']);
  expect(out.names('.')).toEqual([]);
});

it('pushes back when the disk lags, and loses nothing', async () => {
  const out = output();
  const { writer } = await out.open(1);
  let rows = 1;
  while (writer.write('é'.repeat(500), 0) && rows < 20_000) rows++;
  expect(rows).toBeLessThan(10_000);
  await writer.ready();
  await writer.snapshot(1);
  await writer.commit(1);
  expect(out.parts()[0]?.length).toBe(rows * 503);
});

it('gives every row once, through crashes, rescales, late writers and a consumer that takes parts away', () => {
  const attempt = fc.record({
    parallelism: fc.integer({ min: 1, max: 3 }),
    checkpoints: fc.array(fc.record({ rows: fc.nat(4), committers: fc.nat(3), consume: fc.boolean() }), {
      maxLength: 3,
    }),
  });
  return fc.assert(
    fc.asyncProperty(fc.array(attempt, { minLength: 1, maxLength: 3 }), async (attempts) => {
      const out = output();
      const consumed: string[] = [];
      const consume = () => {
        consumed.push(...out.parts());
        for (const name of out.names('part-')) rmSync(join(out.directory, name));
      };
      const sleepers: (() => Promise<unknown>)[] = [];
      let durable = { id: 0, states: [] as SubtaskState[] };
      let written = 0;
      const last = { parallelism: 2, checkpoints: [{ rows: 0, committers: 2, consume: true }] };
      for (const plan of [...attempts, last]) {
        const restored = durable;
        await Promise.all([out.recover(restored.id, restored.states), out.recover(restored.id, restored.states)]);
        durable = { id: durable.id + 1, states: [] };
        const subtasks = Array.from({ length: plan.parallelism }, (_, subtask) => subtask);
        const writers = await Promise.all(subtasks.map((at) => out.open(durable.id + 1, at, plan.parallelism)));
        for (const checkpoint of plan.checkpoints) {
          const id = durable.id + 1;
          for (let row = 0; row < checkpoint.rows; row++) writers[row % writers.length].writer.write(written++, 0);
          durable = { id, states: await Promise.all(writers.map(({ stage }) => stage(id))) };
          await Promise.allSettled(sleepers.splice(0).map((wake) => wake()));
          for (const { writer } of writers.slice(0, checkpoint.committers)) await writer.commit(id);
          if (checkpoint.consume) consume();
        }
        if (plan === last) break;
        // The attempt dies with a checkpoint staged that never completes, and its slots wake later.
        const { id } = durable;
        await Promise.all(writers.map(({ stage }) => stage(id + 1, 'abandoned')));
        sleepers.push(() => out.recover(restored.id, restored.states));
        if (plan.checkpoints.length > 0)
          sleepers.push(
            ...writers.map(
              ({ writer }) =>
                () =>
                  writer.commit(id),
            ),
          );
      }
      const rows = consumed.join('').split('\n').slice(0, -1).map(Number);
      expect(rows.sort((a, b) => a - b)).toEqual(Array.from({ length: written }, (_, row) => row));
      expect(out.names('')).toEqual([]);
    }),
    { seed: 4, numRuns: 25 },
  );
});

describe('recovery', () => {
  it('keeps what the checkpoint after the restored one would need', async () => {
    const out = output();
    const { stage } = await out.open(1);
    const [first, second] = [await stage(1, 1), await stage(2, 2)];
    await out.recover(1, [first]);
    await out.open(3);
    expect(out.parts()).toEqual(['1\n']);
    await out.recover(2, [second]);
    expect(out.parts()).toEqual(['1\n', '2\n']);
  });

  it('refuses a savepoint that has been written past, unless a replay is allowed', async () => {
    const out = output();
    const { writer, stage } = await out.open(1);
    const savepoint = [await stage(1, 1)];
    await out.recover(1, savepoint, { fromSavepoint: true });
    await stage(2, 2);
    await writer.commit(2);
    await expect(out.recover(1, savepoint, { fromSavepoint: true })).rejects.toThrow('--allow-replay');
    const lineage = 'b'.repeat(16);
    await out.recover(1, savepoint, { fromSavepoint: true, allowReplay: true, lineage });
    const replay = await out.open(2, 0, 1, lineage);
    await replay.stage(2, 2);
    await replay.writer.commit(2);
    expect(out.parts()).toEqual(['1\n', '2\n', '2\n']);
  });

  it('finishes a commit where the rows were staged, or where that directory has been moved to', async () => {
    const [old, other, moved] = [output(), output(), output()];
    const { stage } = await old.open(1);
    await other.recover(1, [await stage(1, 1)]);
    expect([old.parts(), other.parts()]).toEqual([['1\n'], []]);
    const state = await stage(2, 2);
    renameSync(old.directory, moved.directory);
    expect(await moved.recover(2, [state])).toEqual([]);
    expect(moved.parts()).toEqual(['1\n', '2\n']);
    expect(await other.recover(2, [state])).toHaveLength(2);
  });

  it('never shows a damaged part, overwrites a part or skips a lost one', async () => {
    const out = output();
    const [one, twin] = [await out.open(1), await out.open(1)];
    const state = await one.stage(1, 'long enough');
    truncateSync(join(out.directory, out.names('.')[0]), 3);
    await expect(out.recover(1, [state])).rejects.toMatchObject({ code: 'SANGAM_DAMAGED_STATE' });
    rmSync(join(out.directory, out.names('.')[0]));
    await expect(one.writer.commit(1)).rejects.toThrow('removed before it was committed');
    await twin.stage(1, 1);
    await twin.writer.commit(1);
    const third = await out.open(1);
    await third.stage(1, 2);
    await expect(third.writer.commit(1)).rejects.toThrow('another job');
    expect(out.parts()).toEqual(['1\n']);
  });

  it('refuses state that is newer, or that names a path', async () => {
    await expect(output().recover(1, [{ data: { version: 3 }, files: [] }])).rejects.toThrow('Upgrade');
    const data = { version: 1, directory: scratchFolder(), staged: [{ name: '../x', bytes: 1 }] };
    await expect(output().recover(1, [{ data, files: [] }])).rejects.toThrow('not saved by this kind');
  });
});

it('lets two sinks of a job share a directory', async () => {
  const folder = scratchFolder();
  const sinks = await Promise.all(['a', 'b'].map((name) => output({}, folder, name).open(1)));
  for (const { stage } of sinks) await stage(1, 7);
  for (const { writer } of sinks) await writer.commit(1);
  expect(output({}, folder).parts()).toEqual(['7\n', '7\n']);
});

it('says why it cannot write', async () => {
  await expect(output({}, scratchFolder({ out: '' })).open(1)).rejects.toThrow("for sink 'out': a file is in the way");
  const out = output();
  const { stage } = await out.open(1);
  rmSync(out.directory, { recursive: true });
  await expect(stage(1, 1)).rejects.toThrow('does not exist');
  expect(out.failures).toHaveLength(1);
});

describe('CSV', () => {
  async function csv(options: ToFileOptions, ...checkpoints: unknown[][]) {
    const out = output({ format: 'csv', ...options });
    const { writer, stage } = await out.open(0);
    for (const [id, rows] of checkpoints.entries()) await stage(id, ...rows);
    await writer.commit(checkpoints.length);
    return out.parts();
  }

  it('heads each part, and writes every kind of value', async () => {
    const first = { a: 'x,"y"\n', b: new Date(0), c: { n: 2n } };
    expect(await csv({}, [first], [{ c: -1.5, a: null }])).toEqual([
      'a,b,c\n"x,""y""\n",1970-01-01T00:00:00.000Z,"{""n"":2}"\n',
      'a,b,c\n,,-1.5\n',
    ]);
    expect(await csv({}, ['x', ''])).toEqual(['value\nx\n""\n']);
    expect(await csv({ columns: ['a', 'b'], delimiter: '|' }, [['1|', 2], { b: 3 }])).toEqual(['a|b\n"1|"|2\n|3\n']);
  });

  it('keeps text from starting a formula, unless told not to', async () => {
    const rows = ['=1+1', '+1+A1', '-1-1', '@A', '\t=1', ' =1', 'a;=1', -1].map((value) => ({ '=h': value }));
    expect(await csv({}, rows)).toEqual([`'=h\n'=1+1\n'+1+A1\n'-1-1\n'@A\n"'\t=1"\n' =1\n"a;=1"\n-1\n`]);
    expect(await csv({ escapeFormulas: false }, rows.slice(0, 1))).toEqual(['=h\n=1+1\n']);
  });

  it('leaves a plain number alone, also as text', async () => {
    const cells = ['-12.50', '+1', '-.5', '-1e-3', '-1.234,5', '-5%'];
    expect(await csv({ delimiter: '|' }, cells)).toEqual([`value\n${cells.join('\n').replace('-1.234,5', '"$&"')}\n`]);
  });

  it('refuses to drop a field', async () => {
    await expect(csv({}, [{ a: 1 }, { a: 2, b: 3 }])).rejects.toThrow(/field "b".*columns option.*\{"a":2,"b":3\}/);
  });
});
