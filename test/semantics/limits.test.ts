import { broadcastState, defineJob, fromElements, session, tumbling } from 'sangam';
import { testJob } from 'sangam/testing';
import { describe, expect, it, onTestFinished } from 'vitest';

const megabytes = (count) => Array.from({ length: count }, (_, id) => ({ id, text: 'x'.repeat(2 ** 20) }));

async function start(describeJob, stateMemory) {
  const test = await testJob(defineJob('large', describeJob), { stateMemory });
  onTestFinished(() => test.close());
  return test;
}

it.each(['1mb', '32mb'])("holds one key's window to the same limit with a budget of %s", async (stateMemory) => {
  const test = await start((job) => {
    job
      .source('in', fromElements([]), { timestamp: (record) => record.at })
      .keyBy(() => 'hot')
      .window(tumbling(10))
      .apply((records) => records.length)
      .print('sizes');
  }, stateMemory);
  await test.push('in', ...megabytes(15).map((record) => ({ ...record, at: 0 })));
  await test.watermark('in', 9);
  expect(test.output('sizes')).toEqual([{ value: 15, timestamp: 9 }]);
  await test.push('in', ...megabytes(17).map((record) => ({ ...record, at: 10 })));
  await expect(test.watermark('in', 19)).rejects.toThrow("one window of the key 'hot' passed 16 MB");
});

it('refuses broadcast state past the limit at a checkpoint', async () => {
  const table = broadcastState('table');
  const test = await start((job) => {
    job
      .source('in', fromElements([]))
      .connect(job.source('rows', fromElements([])).broadcast())
      .process({ record() {}, broadcast: (row, ctx) => void ctx.state(table).set(row.id, row) })
      .print();
  }, '1mb');
  await test.push('rows', ...megabytes(17));
  await expect(test.restart()).rejects.toThrow('the broadcast state passed 16 MB');
});

describe.each([
  ['fixed', tumbling(10)],
  ['session', session(10)],
])('a key too large for its %s window', (_, assigner) => {
  it.each(['1mb', '32mb'])(
    'is skipped on request with a budget of %s, and the others are kept',
    async (stateMemory) => {
      const test = await start((job) => {
        job
          .source('in', fromElements([]), { timestamp: () => 0 })
          .keyBy(({ key }) => key)
          .window(assigner)
          .skipOversizedKeys()
          .apply((records, { key }) => `${key} ${records.length}`)
          .print('sizes');
      }, stateMemory);
      await test.push('in', { key: 'before' }, ...megabytes(20).map((record) => ({ ...record, key: 'hot' })));
      await test.restart();
      await test.push('in', { key: 'hot' }, { key: 'after' });
      await test.end();
      expect(
        test
          .output('sizes')
          .map(({ value }) => value)
          .sort(),
      ).toEqual(['after 1', 'before 1']);
    },
  );
});
