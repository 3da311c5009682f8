import fc from 'fast-check';
import { defineJob } from 'sangam';
import { describe, expect, it } from 'vitest';
import {
  anySpec,
  anyWindows,
  asOfSpecs,
  conditions,
  firstMatchSpecs,
  intervalSpecs,
  JOIN_KEYS,
  kinds,
  lateness,
  PLAIN_KEYS,
  runs,
  scripts,
  timedSpecs,
  WINDOWS,
  withEarlyEnd,
} from './arbitraries.ts';
import { addOperator, addSinks, JOIN_SINKS, joinJob, sourceOf } from './join-jobs.ts';
import { expectedTrace, keepsOrder, rowOf } from './rows.ts';
import { play } from './script.ts';

const sources = ['left', 'right'];
const twoSided = withEarlyEnd(scripts({ sources, keys: JOIN_KEYS }), sources);
const rowsFor = (spec) => (call, key) => rowOf(call, key, keepsOrder(spec));

/** After every step, the engine must have given exactly the model's rows and late records. */
async function expectModel(count, specs, steps, jobOf = joinJob) {
  let rows = 0;
  const property = fc.asyncProperty(specs, steps, conditions, async (spec, script, conditions) => {
    const expected = expectedTrace(spec, script);
    expect(await play(jobOf(spec, rowsFor(spec)), JOIN_SINKS, script, conditions)).toEqual(expected);
    rows += expected.flat().filter((line) => line.startsWith('rows')).length;
  });
  await fc.assert(property, runs(count));
  expect(rows).toBeGreaterThan(count);
}

describe.each(Object.entries(WINDOWS))('%s windows', (_, window) => {
  it('join as the model does', () =>
    expectModel(30, fc.record({ op: fc.constant('join'), kind: kinds, window, lateness }), twoSided));

  it('coGroup as the model does', () =>
    expectModel(15, fc.record({ op: fc.constant('coGroup'), window, lateness }), twoSided));
});

it('groups one input as the model does', () =>
  expectModel(
    25,
    fc.record({ op: fc.constant('window'), window: anyWindows, lateness }),
    scripts({ sources: ['left'], keys: PLAIN_KEYS }),
  ));

it.each(['inner', 'left', 'right', 'full'])('gives the rows of the model in a %s interval join', (kind) =>
  expectModel(20, intervalSpecs(fc.constant(kind)), twoSided),
);

it("gives pairs one side's time as the model does", () => expectModel(15, timedSpecs, twoSided));

it('gives each left record its first match as the model does', () => expectModel(40, firstMatchSpecs, twoSided));

it('finds the first match among many records of one key', () =>
  expectModel(6, firstMatchSpecs, scripts({ sources, keys: ['a'], batch: 60 })));

it('gives the rows of the model in an as-of join', () => expectModel(40, asOfSpecs, twoSided));

it('lets a record meet itself in a self-join', () =>
  // One record a push, since nothing says which input sees a batch first.
  expectModel(25, anySpec, scripts({ sources: ['both'], keys: JOIN_KEYS, batch: 1 }), (spec, fn) =>
    defineJob('self-join', (job) => {
      const both = sourceOf(job, 'both');
      addSinks(addOperator(spec, both, both, fn));
    }),
  ));

describe('keys compare by value', () => {
  it.each([
    ['numbers', [1, 1n, '1', true, 0, -0, 0n, false, 1.5, Infinity]],
    ['large integers', [2 ** 53, 2n ** 53n, 2n ** 53n + 1n, 1e21, 10n ** 21n, -(2n ** 64n), -(2 ** 64)]],
    ['arrays', [['a,b'], ['a', 'b'], ['ab', ''], 'a,b', [], '', [''], [1], [1n], ['1'], 1]],
    ['text', ['\u00e9', 'e\u0301', '\ud800', '\ud801', '\ufffd', '\0', '\0\0', '__proto__', 'k'.repeat(300)]],
  ])('when they are %s', (_, keys) => expectModel(10, anySpec, scripts({ sources, keys, batch: 8 })));
});
