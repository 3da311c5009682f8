import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { session, sliding } from 'sangam';
import { describe, expect, test } from 'vitest';
import { byId, inWindows, keys, Scene, T0, within } from '../../test-support/scene.ts';

const range = (from, length, spell = (n) => n) => Array.from({ length }, (_, index) => spell(from + index));
const hex = (n) => createHash('md5').update(String(n)).digest('hex');
const joined = (left, right, records = 100, matches = 0) =>
  new Scene(within('0s', '5s')).inputs({ keySample: left, records }, { keySample: right, records }, matches);

describe('key types', () => {
  test('shows one key in both types, and nothing that follows from it', () => {
    const scene = joined(keys([7, 42]), keys(['9', '42'])).finished();
    expect(scene.warnings()).toEqual(['key-types']);
    expect(scene.said('key-types')).toMatch(
      /"orders"\) has number keys such as 42, .* string keys such as "42".*left key in String/,
    );
  });

  test('takes a number and a bigint for one key', () => {
    const bigints = keys([1]).map((sample) => ({ ...sample, key: '1n' }));
    expect(
      joined(keys([1]), bigints)
        .finished()
        .warnings(),
    ).toEqual([]);
  });

  test('lets a side have several types', () => {
    expect(joined(keys([1, 'a']), keys(['a'])).warnings()).toEqual([]);
  });
});

describe('keys that do not overlap', () => {
  test.each([
    ['a prefix', (n) => `order-${n}`, String, 'Only the left keys begin with "order-"'],
    ['letter case', (n) => `order-${n}`, (n) => `ORDER-${n}`, '.toLowerCase()'],
    ['spaces', (n) => `o${n} `, (n) => `o${n}`, '.trim()'],
    ['zeros', String, (n) => `000${n}`, 'Only the right keys have leading zeros'],
    ['length', hex, (n) => hex(n).slice(0, 8), 'differ in length'],
  ])('are warned of at once when they differ by %s', (_, left, right, hint) => {
    const scene = joined(keys(range(100, 32, left)), keys(range(200, 32, right)));
    expect(scene.warnings()).toEqual(['keys-disjoint']);
    expect(scene.said('keys-disjoint')).toContain(hint);
    expect(scene.said('keys-disjoint')).toContain(JSON.stringify(right(200)));
  });

  test('that look alike get only a note while matches may merely be rare', () => {
    const spellings = fc.constantFrom(
      hex,
      (n) => n,
      (n) => `user-${n}`,
      (n) => hex(n).toUpperCase(),
    );
    fc.assert(
      fc.property(spellings, fc.nat(1e6), fc.integer({ min: 6, max: 32 }), (spell, from, size) => {
        const scene = joined(keys(range(from, size, spell)), keys(range(from + size, size, spell)));
        expect(scene.said('keys-disjoint')).toMatch(/^note: /);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  test('that look alike are warned of after many records, many repeats or the end', () => {
    const [left, right] = [keys(range(0, 32, hex)), keys(range(32, 32, hex))];
    expect(joined(left, right, 10_000).warnings()).toEqual(['keys-disjoint']);
    expect(joined(keys(['EWR', 'JFK']), keys(['KEWR'])).warnings()).toEqual(['keys-disjoint']);
    expect(joined(left, right).finished().warnings()).toEqual(['keys-disjoint']);
  });

  test('are not held against a join that has one match in a million', () => {
    const scene = joined(keys(range(0, 32, hex)), keys(range(32, 32, hex)), 1_000_000, 1);
    expect(
      scene
        .finished()
        .findings()
        .map(({ code }) => code),
    ).toEqual(['progress']);
    expect(scene.said('progress')).toContain('most sampled keys are on one side only');
  });

  test('are not held against a window join that has yet to fire', () => {
    const side = (from) => ({ keySample: keys(range(from, 32, hex)), records: 50_000, bufferedRows: 50_000 });
    expect(new Scene().inputs(side(0), side(32)).warnings()).toEqual([]);
  });

  test('are not held against the tail of a job that was restored', () => {
    const scene = joined(keys(['a']), keys(['b']), 1).finished();
    scene.report.restored = true;
    expect(scene.warnings()).toEqual([]);
  });

  test('are not claimed where one side has too many more keys for the samples to tell', () => {
    const many = keys(range(0, 32, hex)).map((sample) => ({ ...sample, rank: sample.rank / 1e5 }));
    const scene = joined(many, keys(range(32, 10, hex))).finished();
    expect(scene.said('keys-disjoint')).toMatch(/cannot tell whether.*bounds or windows/);
  });

  test('come with the periods of the inputs, where those lie apart', () => {
    const scene = joined(keys(['a']), keys(['b'])).finished();
    expect(scene.said('keys-disjoint')).not.toContain('The times');
    scene.source('payments', [{}], { lowestTimestamp: T0 + 86_400_000, highestTimestamp: T0 + 90_000_000 });
    expect(scene.said('keys-disjoint')).toContain(
      'the left ends at 2026-01-05T11:00:30Z, and the right begins at 2026-01-06',
    );
  });
});

describe('keys that meet outside the bounds', () => {
  const asOf = (left, right) => left.keyBy(byId).asOfJoin(right.keyBy(byId), 'inner').within('1m').apply(byId);
  const apart = (join, gapMs, watermark = T0 + 7_200_000) =>
    new Scene(join).inputs(
      { keySample: keys(['a', 'b', 'c']), watermark },
      { keySample: keys(['a', 'b', 'c'], T0 + gapMs), watermark },
    );

  test.each([
    [within('0s', '5s'), 90_000, /1m 30s after the left.*between\('0s', '90s'\)/],
    [within('0s', '5s'), -2500, /2.5s before the left.*between\('-3s', '5s'\)/],
    [within('0s', '5s'), 3_601_000, /1h after.*timeZone/],
    [inWindows(), 300_000, /different windows of 1m.*5m after.*intervalJoin/],
    [inWindows(session('10s')), 25_000, /different sessions.*session\('25s'\)/],
    [asOf, -600_000, /10m before.*within\('10m'\)/],
    [asOf, 4000, /4s after.*Swap the inputs/],
  ])('give the typical gap and the change (%#)', (join, gapMs, expected) => {
    expect(apart(join, gapMs).warnings()).toEqual(['outside-bounds']);
    expect(apart(join, gapMs).said('outside-bounds')).toMatch(expected);
  });

  test('say nothing of pairs that share a window', () => {
    expect(apart(inWindows(), 59_999).said('outside-bounds')).toBeUndefined();
    expect(apart(inWindows(sliding('2m', '1m')), 119_999).said('outside-bounds')).toBeUndefined();
  });

  test('are only noted before the window has ended, or when the gaps scatter', () => {
    expect(apart(inWindows(), 300_000, T0).said('outside-bounds')).toMatch(/^note/);
    const scattered = [...keys(['a', 'b'], T0 + 60_000), ...keys(['c'], T0 - 60_000)];
    expect(joined(keys(['a', 'b', 'c']), scattered).said('outside-bounds')).toMatch(/^note/);
  });
});

test('null keys are a warning when most records have them, and a note when few do', () => {
  expect(new Scene().inputs({}, { nullKeys: 100 }).said('null-keys')).toMatch(
    /^warning.*100 of the 100 records on the right/,
  );
  expect(new Scene().inputs({ nullKeys: 3 }, {}).said('null-keys')).toMatch(/^note.*3 of the 100/);
});
