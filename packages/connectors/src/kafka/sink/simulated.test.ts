import { toKafka } from 'sangam';
import { describe, expect, it, onTestFinished } from 'vitest';
import { exactlyOnceContract, range } from '../../../test-support/commit/contract.ts';
import { leapingClock } from '../../../test-support/commit/leaping-clock.ts';
import { KAFKA_CHANGES, SimulatedKafka } from '../../../test-support/simulated-kafka.ts';
import { SinkJobs } from '../../../test-support/sink-job.ts';

function rig() {
  const clock = leapingClock();
  const kafka = new SimulatedKafka(clock);
  const jobs = new SinkJobs((description, context) => kafka.driver(description, context, 30), clock);
  onTestFinished(() => jobs.close());
  return {
    kafka,
    jobs,
    sink: (options = {}, suffix = '') => toKafka({ brokers: 'simulated', topic: `out${suffix}`, ...options }),
    rows: async (suffix = '') => kafka.numbers(`out${suffix}`),
    loseMarkers: async () => kafka.markers.clear(),
  };
}

exactlyOnceContract(rig, KAFKA_CHANGES);

describe('on a simulated broker', () => {
  it('speaks of topics and the cluster when it refuses a restore', async () => {
    const { kafka, jobs, sink } = rig();
    const running = await jobs.start(sink());
    const from = await running.deliver([0]);
    await running.deliver([1]);
    await expect(jobs.start(sink(), { from })).rejects.toThrow("The topic out holds output of the sink 'out'");
    kafka.markers.clear();
    await expect(jobs.start(sink(), { from })).rejects.toThrow(/topic sangam-markers is missing.*same Kafka cluster/);
  });

  it('becomes exactly-once again from the state of the first release, which forgot its logs', async () => {
    const { jobs, sink, rows } = rig();
    const first = await (await jobs.start(sink())).deliver([0]);
    const released = { ...first, states: [{ data: { version: 1, logs: [] }, files: [] }] };
    const from = await (await jobs.start(sink({ delivery: 'at-least-once' }), { from: released })).deliver([1]);
    await (await jobs.start(sink(), { from })).deliver([2]);
    expect(await rows()).toEqual([0, 1, 2]);
  });

  it('sends owed output to a topic that was made anew with fewer partitions', async () => {
    const { kafka, jobs, sink } = rig();
    const keyed = sink({ key: (n) => n });
    const running = await jobs.start(keyed);
    await running.write(range(0, 20));
    const from = await running.checkpoint();
    kafka.partitions = 1;
    await jobs.start(keyed, { from });
    expect(kafka.committed('out').map(({ partition }) => partition)).toEqual(range(0, 20).fill(0));
  });

  it('refuses a tombstone without a key, and does not take undefined for one', async () => {
    const { jobs, sink } = rig();
    const { writers } = await jobs.start(sink({ key: (row) => row.key, value: (row) => row.value }));
    expect(() => writers[0].write({ value: null }, 0)).toThrow(/a tombstone needs a key/);
    expect(() => writers[0].write({ key: 'a' }, 0)).toThrow(/value gave undefined.*null for a tombstone/);
  });

  it('names the sink, the option and the record when a function of the user fails', async () => {
    const { jobs, sink } = rig();
    const { writers } = await jobs.start(sink({ key: (row) => row.key, headers: (row) => row.headers.all }));
    expect(() => writers[0].write({ key: {} }, 0)).toThrow(
      /sink 'out'.*in key, .*not an object. The record: {"key":{}}/,
    );
    expect(() => writers[0].write({}, 0)).toThrow(
      expect.objectContaining({ code: 'SANGAM_USER_FUNCTION', cause: expect.any(TypeError) }),
    );
  });
});
