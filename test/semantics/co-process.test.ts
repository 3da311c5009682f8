import fc from 'fast-check';
import { defineJob, fromElements, outputTag } from 'sangam';
import { expect, it } from 'vitest';
import { conditions, JOIN_KEYS, runs, scripts } from './arbitraries.ts';
import { start } from './harness.ts';
import { collected, sourceOf } from './join-jobs.ts';
import { play, playModel } from './script.ts';

it('calls the function of each side without keys, as the model does', async () => {
  const aside = outputTag('aside');
  const job = defineJob('sides', (job) => {
    const results = sourceOf(job, 'left')
      .connect(sourceOf(job, 'right'))
      .process({
        left: ({ id }, ctx) => ctx.emit(['left', id, ctx.timestamp]),
        right({ id, gap }, ctx) {
          for (let n = 0; n < gap % 3; n++) ctx.emit(['right', id, n]);
          ctx.output(aside, id);
        },
      });
    results.sink('rows', collected);
    results.sideOutput(aside).sink('aside', collected);
  });
  const model = (emit) => ({
    push(source, { id, ts, gap }) {
      if (source === 'left') return emit('rows', ['left', id, ts], ts);
      for (let n = 0; n < gap % 3; n++) emit('rows', ['right', id, n], ts);
      emit('aside', id, ts);
    },
    watermark() {},
    end() {},
  });
  const steps = scripts({ sources: ['left', 'right'], keys: JOIN_KEYS });
  const property = fc.asyncProperty(steps, conditions, async (script, given) => {
    expect(await play(job, ['rows', 'aside'], script, given)).toEqual(playModel(script, model));
  });
  await fc.assert(property, runs(8));
});

it('gives both sides one object, the lower watermark, and records of any form', async () => {
  const hooks = [];
  const { test, values } = await start((job) => {
    const read = (name) => job.source(name, fromElements([]), { timestamp: () => 20 });
    read('a')
      .map(() => null)
      .connect(read('b'))
      .process({
        open() {
          this.calls = hooks.push('open');
        },
        left(value, ctx) {
          ctx.emit(['left', value, this.calls++, ctx.watermark]);
        },
        right(value, ctx) {
          ctx.emit(['right', value, this.calls++, ctx.watermark]);
        },
        close: () => void hooks.push('close'),
      })
      .print('rows');
  });
  await test.watermark('a', 9);
  await test.watermark('b', 4);
  await test.push('a', 1);
  await test.push('b', { left: 1 });
  await test.end();
  expect(values()).toEqual([
    ['left', null, 1, 4],
    ['right', { left: 1 }, 2, 4],
  ]);
  expect(hooks).toEqual(['open', 'close']);
});
