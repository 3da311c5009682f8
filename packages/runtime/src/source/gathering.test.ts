import { buildJob } from '@sangam/api';
import { defineJob, fromKafka, toFile, toKafka } from 'sangam';
import { expect, it } from 'vitest';
import { gatherMsOf } from './gathering.ts';

const atLeastOnce = toKafka({ brokers: '127.0.0.1:1', topic: 'out', delivery: 'at-least-once' });

function gatherMs(sinks, parallelism, time = {}) {
  const definition = defineJob('gathering', (job) => {
    const source = fromKafka({ brokers: '127.0.0.1:1', topic: 'in' });
    const rows = job.source('in', source, { timestamp: () => 0, outOfOrderness: 0, ...time });
    for (const [index, sink] of sinks.entries()) rows.sink(`out-${index}`, sink);
  });
  return gatherMsOf(buildJob(definition, {}), parallelism);
}

it('lets records gather for longer where no sink would show them sooner, or where slots are many', () => {
  expect(gatherMs([toFile('out')], 2)).toBe(50);
  expect(gatherMs([toFile('out'), atLeastOnce], 2)).toBe(10);
  expect([4, 8, 64].map((slots) => gatherMs([atLeastOnce], slots))).toEqual([24, 96, 100]);
});

it('stays well within the time after which a split counts as idle', () => {
  expect(gatherMs([toFile('out')], 64, { idleAfter: '30ms' })).toBe(7);
});
