import { expect, it } from 'vitest';
import { isReadyToProve } from './trial-evidence.ts';

const read = { recordsIn: 1, status: 'reading', lag: null };
const silent = { recordsIn: 0, status: 'caught-up', lag: null };

it.each([
  ['every source has given records', [read, read], 1000],
  ['the other source knows that it has nothing', [read, { ...silent, lag: 0 }], 1000],
  ['the other source has ended', [read, { ...silent, status: 'ended' }], 1000],
  ['the other source may still be connecting', [read, silent], 5000],
  ['no source gives anything', [silent, { ...silent, status: 'reading' }], 10_000],
  ['records wait, and none is read', [silent, { ...silent, status: 'reading', lag: 7 }], undefined],
])('gives a new version its time when %s', (_, sources, expectedMs) => {
  const graph = { nodes: sources.map((_, index) => ({ id: `s${index}`, index, operation: { kind: 'source' } })) };
  const operators = sources.map(({ recordsIn, ...split }, node) => ({ node, recordsIn, source: { splits: [split] } }));
  const isReady = (elapsedMs) =>
    isReadyToProve({ settings: { graph, parallelism: 1 }, reports: [{ elapsedMs, operators }] }, 300_000);
  expect([1000, 4000, 5000, 9000, 10_000, 200_000].find(isReady)).toBe(expectedMs);
});
