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
