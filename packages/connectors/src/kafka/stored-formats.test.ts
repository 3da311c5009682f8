import { readFileSync } from 'node:fs';
import { systemClock } from '@sangam/base';
import { toKafka } from 'sangam';
import { describe, expect, it, onTestFinished } from 'vitest';
import { SimulatedKafka } from '../../test-support/simulated-kafka.ts';
import { SinkJobs } from '../../test-support/sink-job.ts';
import { logsOf, stateOf } from '../commit/log-state.ts';
import { parseMarker } from '../commit/marker.ts';
import { KAFKA_DIALECT } from './sink/dialect.ts';
import { wasWritingTo, withTarget } from './sink/saved-target.ts';
import { positionOf } from './source/position.ts';

// Written by release 0.1, and never to be changed: a job with two logs, one of them retired, that owes the rows 4 and 5.
const stored = JSON.parse(readFileSync(new URL('fixtures/version-1.json', import.meta.url), 'utf8'));

describe('what version 1 stored', () => {
  it('gives its position', () => {
    expect(positionOf(stored.split)).toMatchObject({
      topic: 'orders',
      partition: 3,
      offset: 2 ** 32 + 4,
      firstEnd: 120,
    });
  });

  it("is what the sink's state is still written as", () => {
    for (const state of stored.checkpoint.states) {
      const written = stateOf(logsOf([state], 'out', KAFKA_DIALECT), KAFKA_DIALECT);
      expect(JSON.stringify(written)).toBe(JSON.stringify(state));
    }
  });

  it('restores its sink, and commits just what is owed', async () => {
    const kafka = new SimulatedKafka(systemClock);
    const jobs = new SinkJobs((description, context) => kafka.driver(description, context));
    onTestFinished(() => jobs.close());
    for (const [id, marker] of Object.entries(stored.markers)) kafka.markers.set(id, marker);
    for (const [name, base64] of Object.entries(stored.files))
      jobs.storage.files.set(name, Buffer.from(base64, 'base64'));

    await jobs.start(toKafka({ brokers: 'simulated', topic: 'out' }), { from: stored.checkpoint, jobId: 'third' });
    expect(
      kafka
        .committed('out')
        .map(({ value }) => value)
        .sort(),
    ).toEqual(['4', '5']);
    expect([...kafka.markers.keys()]).toEqual(Object.keys(stored.markers));
  });
});

it('reads a position of version 2, and the topic that an at-least-once sink has saved', () => {
  const { split, sinkState } = JSON.parse(readFileSync(new URL('fixtures/version-2.json', import.meta.url), 'utf8'));
  expect(positionOf(split)).toEqual(split.position);
  expect(withTarget(stateOf([], KAFKA_DIALECT), 'out')).toEqual(sinkState);
  expect(['out', 'other'].map((topic) => wasWritingTo(topic, [sinkState], 'out'))).toEqual([true, false]);
});

it('returns to the log that a sink left when it became at-least-once, unless that has gone on since', async () => {
  const { checkpoint, markers } = JSON.parse(
    readFileSync(new URL('fixtures/former-logs-1.json', import.meta.url), 'utf8'),
  );
  const kafka = new SimulatedKafka(systemClock);
  const jobs = new SinkJobs((description, context) => kafka.driver(description, context));
  onTestFinished(() => jobs.close());
  for (const [id, marker] of Object.entries(markers)) kafka.markers.set(id, marker);
  const start = () => jobs.start(toKafka({ brokers: 'simulated', topic: 'out' }), { from: checkpoint });
  await (await start()).deliver([2]);
  expect(kafka.numbers('out')).toEqual([2]);
  await expect(start()).rejects.toThrow('holds output');
});

it('refuses a newer position, state or marker', () => {
  const newer = { version: 99 };
  expect(() => positionOf({ id: 'orders-3', position: newer })).toThrow(/orders-3.*Upgrade Sangam/);
  expect(() => logsOf([{ data: newer, files: [] }], 'out', KAFKA_DIALECT)).toThrow(/sink 'out'.*Upgrade Sangam/);
  expect(() => parseMarker(JSON.stringify(newer), 'id', KAFKA_DIALECT)).toThrow(/marker id.*Upgrade Sangam/);
});
