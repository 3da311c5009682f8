import { expect, it } from 'vitest';
import { BatchSize } from './batch-size.ts';

it.each([
  ['quick', () => 1, 1000],
  ['slow for each call', () => 3000, 1000],
  ['slow for each record', (records) => 5 * records, 264],
])('settles on a size for a sink that is %s', (_, msFor, expected) => {
  const size = new BatchSize();
  for (let call = 0; call < 6; call++) size.wrote(size.records, msFor(size.records));
  expect(size.records).toBe(expected);
});
