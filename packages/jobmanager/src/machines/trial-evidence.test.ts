import { expect, it } from 'vitest';
import { flowingSources, isReadyToProve } from './trial-evidence.ts';

const read = { recordsIn: 1, status: 'reading', lag: null };
const silent = { recordsIn: 0, status: 'caught-up', lag: null };

it.each([
  ['every source has given records', [read, read], 1000],
  ['the other source knows that it has nothing', [read, { ...silent, lag: 0 }], 1000],
  ['the other source has ended', [read, { ...silent, status: 'ended' }], 1000],
  ['the other source may still be connecting', [read, silent], 5000],
  ['no source gives anything', [silent, { ...silent, status: 'reading' }], 10_000],
  ['records wait, and none is read', [silent, { ...silent, status: 'reading', lag: 7 }], undefined],
  ['a source that was flowing gives nothing', [silent, silent], undefined, ['s1']],
  ['only the source that was not flowing gives records', [read, silent], undefined, ['s1']],
  ['the source that was flowing still is', [read, silent], 5000, ['s0']],
  ['the source that was flowing knows that it has nothing', [silent, { ...silent, lag: 0 }], 10_000, ['s1']],
  ['the source that was flowing is held back', [read, { ...silent, status: 'paused' }], 5000, ['s1']],
])('gives a new version its time when %s', (_, sources, expectedMs, flowing = undefined) => {
  const graph = { nodes: sources.map((_, index) => ({ id: `s${index}`, index, operation: { kind: 'source' } })) };
  const operators = sources.map(({ recordsIn, ...split }, node) => ({ node, recordsIn, source: { splits: [split] } }));
  const isReady = (elapsedMs) =>
    isReadyToProve(
      { settings: { graph, parallelism: 1 }, trial: { flowingSources: flowing }, reports: [{ elapsedMs, operators }] },
      300_000,
    );
  expect([1000, 4000, 5000, 9000, 10_000, 200_000].find(isReady)).toBe(expectedMs);
});

it('takes a source as flowing by its last record before the deploy, however long the halt takes', () => {
  const lastRecords = { during: 60_020, justBefore: 59_900, stoppedFirst: 59_000, never: null };
  const nodes = Object.keys(lastRecords).map((id, index) => ({ id, index, operation: { kind: 'source' } }));
  const operators = nodes.map(({ id, index }) => ({
    node: index,
    source: { splits: [{ lastRecordAt: lastRecords[id] }] },
  }));
  for (const haltMs of [50, 30_000]) {
    expect(flowingSources({ nodes }, { at: 60_000 + haltMs, operators }, haltMs)).toEqual(['during', 'justBefore']);
  }
});
