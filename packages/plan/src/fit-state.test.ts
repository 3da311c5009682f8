import { buildJob } from '@sangam/api';
import { savedSignatureOf } from '@sangam/storage';
import { defineJob, fromElements, session, sliding, tumbling } from 'sangam';
import { expect, it } from 'vitest';
import { describeJob } from './describe-job.ts';
import { fitState, savedOperatorsOf } from './fit-state.ts';

const fn = () => 0;

function graphOf(...builders) {
  const definition = defineJob('job', (job) => {
    const stream = job.source('in', fromElements([1]), { timestamp: Number });
    for (const [index, build] of builders.entries()) build(stream.keyBy(fn), stream).name(`op-${index}`).print();
  });
  return describeJob(buildJob(definition, {}));
}

const interval = (kind, upper) => (keyed) => keyed.intervalJoin(keyed, kind).between(-5, upper).apply(fn);
const checkpointOf = (operators) => ({ operators: operators.map((operator) => ({ ...operator, subtasks: [] })) });

it('reads each sentence of the first release as the data that is stored today', () => {
  const assigners = [
    tumbling(10),
    sliding(10, 3, { offset: -2 }),
    session(5),
    session(fn),
    session(5, { time: 'processing' }),
  ];
  const operators = savedOperatorsOf(
    graphOf(
      ...['inner', 'left', 'right', 'full'].map((kind) => interval(kind, -1)),
      (keyed) => keyed.asOfJoin(keyed).apply(fn),
      (keyed) => keyed.asOfJoin(keyed, 'left').within(0).apply(fn),
      (keyed) => keyed.process(fn),
      (keyed, stream) => keyed.connect(stream.broadcast()).process({ record: fn, broadcast: fn }),
      (_, stream) => stream.connect(stream.broadcast()).process({ record: fn, broadcast: fn }),
      (keyed) => keyed.window(tumbling(10)).allowedLateness(4).apply(fn),
      ...assigners.map((assigner) => (keyed) => keyed.window(assigner).apply(fn)),
      ...assigners.map((assigner) => (keyed) => keyed.coGroup(keyed).where(fn).equalTo(fn).window(assigner).apply(fn)),
    ),
  );
  expect(new Set(operators.map(({ signature }) => signature)).size).toBe(22);
  for (const { id, signature, signatureData } of operators)
    expect(savedSignatureOf({ id, signature })).toEqual(signatureData);
});

it('goes by the data where there is some, whatever the words say', () => {
  const graph = graphOf(interval('left', 5));
  const reworded = checkpointOf(savedOperatorsOf(graph).map((operator) => ({ ...operator, signature: 'other words' })));
  expect(fitState(reworded, { graph, allowDroppedState: false }).fitted).toEqual(reworded);
  expect(() => fitState(reworded, { graph: graphOf(interval('full', 5)), allowDroppedState: false })).toThrow(
    '"op-0" has changed',
  );
});

it('refuses a sentence that no release wrote', () => {
  expect(() => savedSignatureOf({ id: 'op', signature: 'left interval join' })).toThrow('which no Sangam writes');
});

const atWatermark = (graph, value) => {
  const data = { format: 1, progress: { time: [{ first: 0, end: 1, value: String(value) }] }, tallies: {}, logs: {} };
  return { operators: savedOperatorsOf(graph).map((operator) => ({ ...operator, subtasks: [{ data, files: [] }] })) };
};
const asOf = (withinMs) => (keyed) => keyed.asOfJoin(keyed).within(withinMs).apply(fn);
const late =
  (ms, size = 10) =>
  (keyed) =>
    keyed.window(tumbling(size)).allowedLateness(ms).apply(fn);

it.each([
  [interval('left', 1000), interval('left', 2000), /Left rows from before 1970-01-01T00:00:59Z were already released/],
  [interval('left', 1000), interval('inner', 500), /results given so far stand\.$/],
  [asOf(1000), asOf(2000), /Versions from 1970-01-01T00:00:59Z or before/],
  [late(1001), late(2000), /Windows that ended by 1970-01-01T00:00:59Z were already released/],
])('keeps state under changed bounds, and says what is gone: %#', (before, after, warning) => {
  const checkpoint = atWatermark(graphOf(before), 60_000);
  expect(fitState(checkpoint, { graph: graphOf(after), allowDroppedState: true })).toEqual({
    fitted: checkpoint,
    dropped: [],
    warnings: [expect.stringMatching(warning)],
  });
});

it('refuses another size of window, also beside another lateness', () => {
  const checkpoint = atWatermark(graphOf(late(1)), 0);
  expect(() => fitState(checkpoint, { graph: graphOf(late(2, 20)), allowDroppedState: false })).toThrow('has changed');
});

it('refuses a join whose inputs have changed sides, and warns of another input', () => {
  const joining = (left, right) => {
    const definition = defineJob('job', (job) => {
      const sources = ['a', 'b', 'c'].map((name) => job.source(name, fromElements([1]), { timestamp: Number }));
      for (const source of sources) source.print();
      sources[left].map(fn).keyBy(fn).asOfJoin(sources[right].keyBy(fn)).apply(fn).name('join').print();
    });
    return describeJob(buildJob(definition, {}));
  };
  const fit = (graph) => fitState(checkpointOf(savedOperatorsOf(joining(0, 1))), { graph, allowDroppedState: false });
  expect(fit(joining(0, 1)).warnings).toEqual([]);
  expect(() => fit(joining(1, 0))).toThrow('"join" have changed sides: its left rows came from "a"');
  expect(fit(joining(0, 2)).warnings).toEqual([expect.stringMatching(/right rows came from "b".* those from "c"/)]);
});
