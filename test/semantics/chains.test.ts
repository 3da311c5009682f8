import fc from 'fast-check';
import { defineJob } from 'sangam';
import { expect, it } from 'vitest';
import {
  anySpec,
  conditions,
  firstMatchSpecs,
  PLAIN_KEYS,
  runs,
  scripts,
  timedSpecs,
  withEarlyEnd,
} from './arbitraries.ts';
import { addOperator, addSinks, JOIN_SINKS, sourceOf } from './join-jobs.ts';
import { ModelOperator } from './model/index.ts';
import { eventsOf, modelOutputs, rowOf, sidesOf } from './rows.ts';
import { play, playModel } from './script.ts';

/** A result of the first join, as an input of the second. It gets a new key, so it moves to another subtask. */
function resultOf(call) {
  const events = eventsOf(call);
  const id = `(${sidesOf(call, false).join('|')}@${call.context[0]})`;
  return { id, key: events[0].key === 'a' ? 'b' : 'a', ts: call.ts, gap: Math.max(...events.map(({ gap }) => gap)) };
}

function chainJob(first, second) {
  return defineJob('chain', (job) => {
    const { results } = addOperator(first, sourceOf(job, 'left'), sourceOf(job, 'right'), resultOf);
    addSinks(addOperator(second, results, sourceOf(job, 'third'), (call, key) => rowOf(call, key, false)));
  });
}

function chainModel(firstSpec, secondSpec, emit) {
  const second = new ModelOperator(secondSpec, modelOutputs(emit, false));
  const first = new ModelOperator(firstSpec, { result: (call) => second.record('left', resultOf(call)), late() {} });
  const watermark = (source, time) =>
    source === 'third' ? second.watermark('right', time) : second.watermark('left', first.watermark(source, time));
  return {
    push: (source, event) => (source === 'third' ? second.record('right', event) : first.record(source, event)),
    watermark,
    end: () => ['left', 'right', 'third'].map((source) => watermark(source, Infinity)),
  };
}

it.each([
  ['any join', anySpec, 50],
  ['timestampFrom or firstMatch', fc.oneof(timedSpecs, firstMatchSpecs), 25],
])('chains %s to any join, and no result of the first is late for the second', async (_, firsts, count) => {
  const sources = ['left', 'right', 'third'];
  const steps = withEarlyEnd(scripts({ sources, keys: PLAIN_KEYS, batch: 3 }), sources);
  const property = fc.asyncProperty(firsts, anySpec, steps, conditions, async (first, second, script, conditions) => {
    const trace = await play(chainJob(first, second), JOIN_SINKS, script, conditions);
    expect(trace).toEqual(playModel(script, (emit) => chainModel(first, second, emit)));
    expect(trace.flat().filter((line) => line.startsWith('late-left'))).toEqual([]);
  });
  await fc.assert(property, runs(count));
});
