import { HASH_SPACE } from '@sangam/records';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ChangedRanges } from './changed-ranges.ts';

it('gives once, in order, narrow ranges that cover every marked hash', () => {
  const width = fc.oneof(fc.integer({ min: 1, max: HASH_SPACE }), fc.constantFrom(4096, 4097, 8192, 8193, HASH_SPACE));
  fc.assert(
    fc.property(width, fc.nat(), fc.array(fc.nat()), (size, offset, places) => {
      const first = offset % (HASH_SPACE - size + 1);
      const hashes = [0, size - 1, ...places].map((place) => first + (place % size));
      const changed = new ChangedRanges(first, first + size);
      for (const hash of hashes) changed.mark(hash);
      const ranges = changed.take();
      expect(hashes.filter((hash) => !ranges.some(([from, end]) => hash >= from && hash < end))).toEqual([]);
      const edges = [first, ...ranges.flat(), first + size];
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
      const covered = ranges.reduce((sum, [from, end]) => sum + end - from, 0);
      expect(covered).toBeLessThanOrEqual(hashes.length * Math.ceil(size / 2048));
      expect(changed.take()).toEqual([]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
