import { expect, it } from 'vitest';
import { inspectOperator, savedWatermark } from './inspect.ts';

const operator = (kind, logs) => ({
  id: 'op',
  signature: 'in words',
  signatureData: { kind },
  subtasks: [{ data: { format: 1, progress: {}, tallies: {}, logs }, files: [] }],
});

it('gives an operator that has saved nothing no watermark', () => {
  expect(savedWatermark({ id: 'op', signature: 'as-of join', subtasks: [] })).toBe(Number.NEGATIVE_INFINITY);
});

it.each([
  [operator('later-join', {}), 'a kind of operator that needs a newer Sangam'],
  [operator('window', { renamed: { horizons: [], parts: [] } }), 'holds the log "renamed"'],
])('does not list state that it cannot read as empty', async (saved, message) => {
  await expect(inspectOperator(null, saved, 8).next()).rejects.toThrow(message);
});
