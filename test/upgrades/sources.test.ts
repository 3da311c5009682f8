import { join } from 'node:path';
import { buildJob } from '@sangam/api';
import { silentLogger, systemClock } from '@sangam/base';
import { builtInConnectors } from '@sangam/connectors';
import { openStore } from '@sangam/state';
import { openStorage } from '@sangam/storage';
import { defineJob, defineSink, defineSource, fromElements, tumbling } from 'sangam';
import { expect, it } from 'vitest';
import { LocalAttempt } from '../../packages/testing/src/local-attempt.ts';
import { scratchFolder } from '../../tools/command.ts';

/** Runs each source to its end in turn, on the state of the one before. */
async function readInTurn(sources, build = (stream) => stream) {
  const directory = scratchFolder();
  const rows = [];
  const warnings = [];
  const log = { ...silentLogger, warn: (_, message) => warnings.push(message), child: () => log };
  const sink = defineSink({ open: () => ({ write: (records) => void rows.push(...records) }) });
  let checkpoint = null;
  for (const [number, source] of sources.entries()) {
    const job = defineJob('job', (job) => build(job.source('in', source, { timestamp: Number })).sink('out', sink));
    const attempt = new LocalAttempt({
      build: () => buildJob(job, {}),
      number,
      parallelism: 1,
      keyGroups: 8,
      stateMemoryBytes: 2 ** 24,
      environment: {
        clock: systemClock,
        log,
        storage: await openStorage(join(directory, 'checkpoints')),
        openStore: () => openStore({ binding: 'rocksdb-native', directory, memoryBytes: 2 ** 22 }),
        connectors: builtInConnectors,
      },
    });
    await attempt.start(checkpoint);
    do checkpoint = await attempt.checkpoint();
    while (!attempt.reports[0].tasks.every(({ finished }) => finished));
    checkpoint = await attempt.checkpoint();
    await attempt.close();
  }
  return { rows, warnings };
}

const counting = (end, bounded) =>
  defineSource({
    bounded,
    async *read(_split, position) {
      for (let n = position ?? 0; n < end; n++) yield { records: [n], position: n + 1 };
    },
  });

it('reads on in a custom source that is no longer bounded, and only then', async () => {
  expect((await readInTurn([counting(2, true), counting(3, true)])).rows).toEqual([0, 1]);
  expect((await readInTurn([counting(2, true), counting(3, true), counting(4, false)])).rows).toEqual([0, 1, 2, 3]);
});

it('reads the elements that were added', async () => {
  expect(await readInTurn([[0], [0], [0, 1]].map((list) => fromElements(list)))).toEqual({
    rows: [0, 1],
    warnings: [],
  });
});

it('warns of an operator that has reached the end of time', async () => {
  const sources = [[0], [0, 11]].map((list) => fromElements(list));
  const windows = (stream) =>
    stream
      .keyBy(() => 1)
      .window(tumbling(10))
      .apply(([n]) => n)
      .name('windows');
  expect(await readInTurn(sources, windows)).toEqual({
    rows: [0],
    warnings: [expect.stringMatching(/"in" has more to read, but all input of "windows" had ended/)],
  });
});
