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
  const built = buildJob(definition, {});
  return gatherMsOf(built.nodes[0], built, parallelism);
}

it('lets records gather for longer where no sink would show them sooner, or where slots are many', () => {
  expect(gatherMs([toFile('out')], 2)).toBe(50);
  expect(gatherMs([toFile('out'), atLeastOnce], 2)).toBe(10);
  expect([4, 8, 64].map((slots) => gatherMs([atLeastOnce], slots))).toEqual([24, 96, 100]);
});

it('stays well within the time after which a split counts as idle', () => {
  expect(gatherMs([toFile('out')], 64, { idleAfter: '30ms' })).toBe(7);
});

it('never holds back what goes into a table or a broadcast', () => {
  const definition = defineJob('gathering', (job) => {
    const [records, rows, rules] = ['records', 'rows', 'rules'].map((topic) =>
      job.source(topic, fromKafka({ brokers: '127.0.0.1:1', topic })),
    );
    records
      .keyBy(String)
      .tableJoin(rows.filter(Boolean).keyBy(String).toTable())
      .apply(String)
      .connect(rules.broadcast())
      .process({ record() {}, broadcast() {} })
      .sink('out', toFile('out'));
  });
  const built = buildJob(definition, {});
  expect(built.nodes.slice(0, 3).map((source) => gatherMsOf(source, built, 2))).toEqual([50, 0, 0]);
});
