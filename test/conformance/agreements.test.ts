import { describe, expect, it } from 'vitest';
import { askSangam } from './ask-sangam.ts';
import { firstDifference } from './compare.ts';
import { expectedOfSangam, withWatermarksResent } from './departures.ts';
import { readRecording } from './recording.ts';
import { workedExamples } from './worked-examples.ts';

const recorded = readRecording('agreements');

describe("Sangam gives Flink's recorded answer", () => {
  it.each([...recorded, ...readRecording('sql'), ...readRecording('aggregates')])(
    '$script.name',
    async ({ script, flink }) => {
      expect(firstDifference(script, expectedOfSangam(script, flink).answer, await askSangam(script))).toBeUndefined();
    },
  );

  it('to every worked example as it now stands', () => {
    const examples = workedExamples().map(withWatermarksResent);
    expect(recorded.slice(0, examples.length).map(({ script }) => script)).toEqual(examples);
  });
});

describe('the comparison', () => {
  const script = { name: 'x', spec: { op: 'coGroup', window: { type: 'tumbling', size: 10 } }, steps: [['restart']] };
  const row = [['a', 'b'], ['c'], 9];
  const effects = (more = {}) => ({ rows: [], late: [], dropped: 0, ...more });
  const answer = [effects(), effects({ rows: [row] })];

  it.each([
    ['a missing row', [effects(), effects()]],
    ['a repeated row', [effects(), effects({ rows: [row, row] })]],
    ['a row that comes early', [effects({ rows: [row] }), effects()]],
    ['another timestamp', [effects(), effects({ rows: [[['a', 'b'], ['c'], 10]] })]],
    ['another order in a group', [effects(), effects({ rows: [[['b', 'a'], ['c'], 9]] })]],
    ['a late record', [effects({ late: [['left', 'd', 1]] }), effects({ rows: [row] })]],
    ['an answer that stops short', [effects()]],
  ])('notices %s', (_, other) => {
    expect(firstDifference(script, answer, other)).toContain('differs at step');
  });

  it('does not take two failures for agreement', () => {
    const failed = [effects({ failure: 'broken' })];
    expect(firstDifference(script, failed, failed)).toContain('a failure: broken');
  });
});
