import { readFileSync } from 'node:fs';
import { defineJob } from 'sangam';
import { describe, expect, it } from 'vitest';
import { addOperator, addSinks, JOIN_SINKS, joinJob, sourceOf } from './join-jobs.ts';
import { isOuter } from './model/types.ts';
import { expectedTrace, keepsOrder, sidesOf } from './rows.ts';
import { line, play } from './script.ts';

const fixture = (name) => JSON.parse(readFileSync(new URL(`fixtures/${name}.json`, import.meta.url), 'utf8'));

/** Both kinds of case, with each of their steps as a list of a script's steps. */
const CASES = [
  ...fixture('bounded').map(({ left, right, ...rest }) => ({
    ...rest,
    groups: [[{ push: 'left', records: left }], [{ push: 'right', records: right }]],
    late: [],
  })),
  ...fixture('scripted').map(({ steps, ...rest }) => ({ ...rest, groups: steps.map(stepsOf) })),
];

function stepsOf([verb, ...args]) {
  if (verb === 'restart') return [{ restart: 2 }];
  if (verb !== 'watermark') return [{ push: verb, records: [{ key: args[0], ts: args[1], id: args[2] }] }];
  return (args[0] === 'both' ? ['left', 'right'] : [args[0]]).map((source) => ({ watermark: source, time: args[1] }));
}

const isRow = (text) => text.startsWith('rows');
const linesOf = (rows) => rows.map(([left, right, ts]) => line('rows', [left, right], ts)).sort();

function expectCase({ rows, late, rowsAfterEachStep }, groups, trace) {
  expect(trace.flat().filter(isRow).sort()).toEqual(linesOf(rows));
  expect(trace.flat().flatMap((text) => /^late-\w+ "(.*)"/.exec(text)?.[1] ?? [])).toEqual(late);
  if (rowsAfterEachStep === undefined) return;
  const counts = groups.map(
    (_, index) =>
      trace
        .slice(0, groups.slice(0, index + 1).flat().length)
        .flat()
        .filter(isRow).length,
  );
  expect(counts).toEqual(rowsAfterEachStep);
}

describe.each(CASES)('$name', (example) => {
  const { spec, groups } = example;
  const job = joinJob(spec, (call) => sidesOf(call, keepsOrder(spec)));

  it('holds in the model', () => {
    // The model's rows go on after the two sides, with the timestamp and the context.
    const sidesOnly = (text) =>
      text.replace(/^rows (.*) @/, (_, row) => `rows ${JSON.stringify(JSON.parse(row).slice(0, 2))} @`);
    expectCase(
      example,
      groups,
      expectedTrace(spec, groups.flat()).map((lines) => lines.map(sidesOnly)),
    );
  });

  it('holds in the engine', async () => {
    expectCase(example, groups, await play(job, JOIN_SINKS, groups.flat(), { parallelism: 1 }));
  });

  it('holds under a tiny memory budget', async () => {
    expectCase(example, groups, await play(job, JOIN_SINKS, groups.flat(), { parallelism: 2, spill: true }));
  });

  it('holds with a restore and a rescale after every step', async () => {
    const restarted = groups.map((steps, index) => [...steps, { restart: 1 + ((index + 1) % 3) }]);
    expectCase(example, restarted, await play(job, JOIN_SINKS, restarted.flat(), { parallelism: 1 }));
  });
});

it.each(CASES.filter(({ name }) => name.includes('through coGroup')))(
  '$name: by hand',
  async ({ spec, groups, rows }) => {
    const orMissing = (events, isAllowed) => (events.length === 0 && isAllowed ? [null] : events.map(({ id }) => id));
    const pairs = ({ left, right }) =>
      orMissing(left, isOuter(spec.kind, 'right')).flatMap((l) =>
        orMissing(right, isOuter(spec.kind, 'left')).map((r) => [l, r]),
      );
    const job = defineJob('by-hand', (job) => {
      const { results, late } = addOperator(
        { ...spec, op: 'coGroup' },
        sourceOf(job, 'left'),
        sourceOf(job, 'right'),
        pairs,
      );
      addSinks({ results: results.flatMap((list) => list.values()), late });
    });
    expect((await play(job, JOIN_SINKS, groups.flat(), { parallelism: 2 })).flat().sort()).toEqual(linesOf(rows));
  },
);
