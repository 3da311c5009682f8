import fc from 'fast-check';
import { broadcastState, defineJob } from 'sangam';
import { describe, expect, it } from 'vitest';
import { conditions, PLAIN_KEYS, runs, scripts } from './arbitraries.ts';
import { event, start } from './harness.ts';
import { collected, sourceOf } from './join-jobs.ts';
import { play, playModel } from './script.ts';

const latest = broadcastState('latest');
const key = (record) => record.key;

const functions = {
  record: (record, ctx) => ctx.emit({ ...record, rule: ctx.state(latest).get(record.key) }),
  broadcast: (rule, ctx) => ctx.state(latest).set(rule.key, rule.id),
};

/** Marks each record with the watermark that was last given before it. */
function marked(script) {
  let mark = -Infinity;
  return script.map((step) => {
    if (step.watermark === 'events') mark = Math.max(mark, step.time);
    return 'push' in step ? { ...step, records: step.records.map((record) => ({ ...record, mark })) } : step;
  });
}

/** In the harness, the first push to the broadcast side is all that it had at the start. */
function expectedTrace(script) {
  const lastOfLoad = script.find((step) => step.push === 'rules')?.records.at(-1);
  return playModel(script, (emit) => {
    const rules = new Map();
    const waiting = [];
    let isLoaded = false;
    const release = () => {
      for (const { id, key, ts } of waiting.splice(0)) emit('rows', [id, rules.get(key), true], ts);
    };
    return {
      push(source, record) {
        if (source === 'events') waiting.push(record);
        else rules.set(record.key, record.id);
        isLoaded ||= record === lastOfLoad;
        if (isLoaded) release();
      },
      watermark() {},
      end: release,
    };
  });
}

describe.each([
  ['keyed', (events) => events.keyBy(key)],
  ['plain', (events) => events],
])('loadFirst beside a %s stream', (_, prepare) => {
  const describeJob = (job) => {
    const rules = sourceOf(job, 'rules').broadcast({ loadFirst: true });
    prepare(sourceOf(job, 'events'))
      .connect(rules)
      .process(functions)
      // Downstream, no watermark may have overtaken a record that waited.
      .keyBy(() => 'all')
      .process(({ id, rule, mark }, ctx) => ctx.emit([id, rule, ctx.watermark <= mark]))
      .sink('rows', collected);
  };

  it('holds records and the watermark until the load is complete, through restores', async () => {
    const steps = scripts({ sources: [...Array(7).fill('events'), 'rules'], keys: PLAIN_KEYS }).map(marked);
    const property = fc.asyncProperty(steps, conditions, async (script, conditions) => {
      expect(await play(defineJob('load', describeJob), ['rows'], script, conditions)).toEqual(expectedTrace(script));
    });
    await fc.assert(property, runs(15));
  });

  it('does not wait again after a restore', async () => {
    const { test, values } = await start(describeJob, { parallelism: 2 });
    await test.push('rules', event('rule', 0));
    await test.restart({ parallelism: 3 });
    await test.push('events', { ...event('e', 1), mark: 0 });
    expect(values()).toEqual([['e', 'rule', true]]);
  });
});
