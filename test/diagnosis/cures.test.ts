// Each cure for a finding about time, keys or input is taken from its text and applied, and then the rows must come.
import { count, session, tumbling } from 'sangam';
import { describe, expect, test } from 'vitest';
import { NOW, T0 } from '../../packages/diagnosis/test-support/scene.ts';
import { sink } from '../runtime/live-job.ts';
import { argumentsIn, following, sourcesIn, trial, withOptions } from './trial.ts';

const DAY = 86_400_000;
const HOUR = 3_600_000;
const byId = (row) => row.id;
const rows = (change = (_) => ({}), length = 100) =>
  Array.from({ length }, (_, n) => ({ id: `k${n}`, at: T0 + n * 1000, ...change(n) }));
const topic = (...partitions) => ({ partitions });
const file = (records) => ({ partitions: [records], file: true });

const asOf =
  (within?, kind = 'inner') =>
  (left, right) => {
    const join = left.keyBy(byId).asOfJoin(right.keyBy(byId), kind);
    return (within ? join.within(within) : join).apply(byId);
  };
const between =
  (lower, upper, { kind = 'inner', leftKey = byId, rightKey = byId } = {}) =>
  (left, right) =>
    left.keyBy(leftKey).intervalJoin(right.keyBy(rightKey), kind).between(lower, upper).apply(byId);
const inWindows =
  (windows, kind = 'inner') =>
  (left, right) =>
    left.join(right, kind).where(byId).equalTo(byId).window(windows).apply(byId);
const inTimeOrder = (left) => left.keyBy(byId).process({ inTimeOrder: true, record: (row, ctx) => ctx.emit(row.id) });

/** Expects the finding, at this level, of a job that gives fewer rows than it should. */
async function findingOf(setup, code, level = 'warning', wanted = 100) {
  const before = await trial(setup);
  expect(before.rows.length).toBeLessThan(wanted);
  expect(before.finding(code).level).toBe(level);
  return before.finding(code);
}

async function expectCured(setup, { wanted = 100, warnings = [] } = {}) {
  const after = await trial(setup);
  expect([after.rows.length, after.warnings]).toEqual([wanted, warnings]);
}

describe('watermark-held', () => {
  const yesterday = file(rows((n) => ({ at: NOW - DAY + n })));
  const old = rows(() => ({ at: NOW - 30 * DAY }));
  const newest = { id: 'newest', at: T0 + HOUR / 2 };

  test.each([
    ['a file, and a topic last written 30 days ago', { left: yesterday, right: topic(old, []), match: asOf() }],
    [
      'an empty partition',
      { left: topic([...rows(), newest], []), right: topic([...rows(), { ...newest, id: '' }]), match: asOf() },
    ],
    ['records that wait in time order', { left: topic([...rows(), newest], []), right: topic([]), match: inTimeOrder }],
  ])('idleAfter, for %s', async (_, given) => {
    const setup = { ...given, seconds: 16 };
    await expectCured(following(setup, (await findingOf(setup, 'watermark-held')).cure));
  });

  test('idleAfter, for a file and an empty topic', async () => {
    const setup = { left: yesterday, right: topic([]), match: asOf(undefined, 'left'), seconds: 12 };
    const cured = following(setup, (await findingOf(setup, 'watermark-held')).cure);
    await expectCured(cured, { warnings: ['empty-input'] });
  });

  test('a lower idleAfter', async () => {
    const right = { ...topic(old), options: { idleAfter: '5m' } };
    const setup = { left: yesterday, right, match: asOf(), seconds: 6 };
    expect((await findingOf(setup, 'watermark-held', 'note')).cure).toContain('lower idleAfter');
    await expectCured(withOptions(setup, ['right'], { idleAfter: '1s' }));
  });

  test('a timestamp function that gives rising times', async () => {
    const later = (second) => [{ id: 'beat', at: old[0].at, sentAt: NOW + second * 1000 }];
    const right = { ...topic(old), options: { idleAfter: '3s' }, later };
    const setup = { left: yesterday, right, match: asOf(), seconds: 16 };
    expect((await findingOf(setup, 'watermark-held')).cure).toContain('gives rising times');
    await expectCured(withOptions(setup, ['right'], { timestamp: (row) => row.sentAt ?? row.at }));
  });
});

describe('inputs-silent', () => {
  const together = rows(() => ({ at: T0 }));
  const unmatched = between('0s', '2s', { kind: 'left' });
  const old = [{ id: 'k0', at: T0 - 30 * DAY }];
  const heldByWindow = (left, right) =>
    asOf()(
      left,
      right
        .keyBy(byId)
        .window(tumbling('2s'))
        .apply(([row]) => row),
    );

  test.each([
    ['two topics', { left: topic(together), right: topic(together), match: inWindows(tumbling('2s')) }, []],
    [
      'a file and an idle topic that is old',
      { left: file(together), right: { ...topic(old), options: { idleAfter: '1s' } }, match: unmatched },
      [],
    ],
    [
      'a file and an idle topic that is empty',
      { left: file(together), right: { ...topic([]), options: { idleAfter: '1s' } }, match: unmatched },
      ['empty-input'],
    ],
    [
      'an open window that holds back the next join',
      {
        left: file(together),
        right: { ...topic(rows(() => ({ at: T0 - 30 * DAY }))), options: { idleAfter: '1s' } },
        match: heldByWindow,
      },
      [],
    ],
  ])('followClock, for %s', async (_, given, warnings) => {
    const setup = { ...given, seconds: 16 };
    await expectCured(following(setup, (await findingOf(setup, 'inputs-silent')).cure), { warnings });
  });

  test('newer records', async () => {
    const setup = { left: topic(together), right: topic(together), match: inWindows(tumbling('2s')), seconds: 16 };
    expect((await findingOf(setup, 'inputs-silent')).cure).toContain('send newer records');
    const newer = (id) => ({ ...topic(together), later: (second) => (second === 15 ? [{ id, at: NOW }] : []) });
    await expectCured({ ...setup, left: newer('l'), right: newer('r') });
  });
});

test('not-due: idleAfter and followClock', async () => {
  const together = topic(rows(() => ({ at: T0 })));
  const setup = { left: together, right: together, match: inWindows(tumbling('1s')), seconds: 3 };
  const { cure } = await findingOf(setup, 'not-due', 'note');
  expect(cure).toContain('set idleAfter and followClock');
  await expectCured(withOptions(setup, sourcesIn(cure), { idleAfter: '1s', followClock: true }));
});

test('unsorted-input: outOfOrderness', async () => {
  const input = (id) => ({ ...file([...rows(), { id, at: NOW }]), unfinished: true });
  const setup = { left: input('l'), right: input('r'), match: asOf() };
  const { cure } = await findingOf(setup, 'unsorted-input', 'note');
  expect(cure).toContain('set outOfOrderness');
  await expectCured(withOptions(setup, sourcesIn(cure), { outOfOrderness: '1s' }));
});

describe('time-unit', () => {
  const against = (right) => ({ left: file(rows()), right: file(right), match: between('0s', '1s') });

  test.each([1 / 1000, 1000])('timestampUnit, for %d to the millisecond', async (factor) => {
    const setup = against(rows((n) => ({ at: (T0 + n * 1000) * factor })));
    await expectCured(following(setup, (await findingOf(setup, 'time-unit')).cure));
  });

  test('converting some in the timestamp function', async () => {
    const setup = against(rows((n) => (n % 2 ? { at: T0 / 1000 + n } : {})));
    expect((await findingOf(setup, 'time-unit')).cure).toContain('convert these to milliseconds');
    await expectCured(withOptions(setup, ['right'], { timestamp: ({ at }) => (at < 1e11 ? at * 1000 : at) }));
  });
});

describe('future-times', () => {
  const local = (at) => new Date(at + 9 * HOUR).toISOString().slice(0, 19);
  const input = (id) => topic([...rows((n) => ({ at: local(T0 + n * 1000) })), { id, at: local(NOW) }]);
  const setup = { left: input('l'), right: input('r'), match: asOf() };

  test.each([{ timeZone: 'Asia/Tokyo' }, { maxFutureSkew: '10h' }])('%j', async (options) => {
    expect((await findingOf(setup, 'future-times')).cure).toContain(Object.keys(options)[0]);
    await expectCured(withOptions(setup, ['left', 'right'], options));
  });
});

describe('late-records', () => {
  const left = (options) => ({
    ...topic(rows().slice(5)),
    later: () => [...rows().slice(0, 5), { id: 'last', at: NOW }],
    options: { outOfOrderness: '5s', ...options },
  });
  const inSeconds = (left) => left.keyBy(byId).window(tumbling('1s')).apply(byId);
  const keeping = (late, result) => {
    late.sink('late', sink());
    return result;
  };
  const broadcast = (left, right) =>
    left
      .keyBy(byId)
      .connect(right.broadcast())
      .process({ inTimeOrder: true, record: (row, ctx) => ctx.emit(row), broadcast() {} });

  test.each([
    ['a window', left({}), inSeconds],
    ['inTimeOrder', left({}), inTimeOrder],
    ['inTimeOrder beside a broadcast', left({}), broadcast],
    ['repeatable', left({ repeatable: true }), inSeconds],
  ])('outOfOrderness, or the late stream, for %s', async (name, left, match) => {
    const setup = { left, right: file([]), match, seconds: 1 };
    const { cause, cure } = await findingOf(setup, 'late-records');
    expect(cause).toContain('5 of the 101 records');
    await expectCured(following(setup, cure));

    expect(cure).toContain('send late() to a sink');
    const withLate = (left, right) => {
      const result = match(left, right);
      return keeping((name === 'repeatable' ? left : result).late(), result);
    };
    await expectCured({ ...setup, match: withLate }, { warnings: ['late-records'] });
  });

  test('a longer idleAfter', async () => {
    const later = (second) => (second === 3 ? [...rows(), { id: 'last', at: NOW }] : []);
    const setup = {
      left: { ...topic([], [{ id: 'other', at: NOW }]), options: { idleAfter: '1s' }, later },
      right: file([]),
      match: inSeconds,
      seconds: 3,
    };
    const { cure } = await findingOf(setup, 'late-records');
    expect(cure).toContain('raise idleAfter');
    await expectCured(withOptions(setup, ['left'], { idleAfter: '1m' }));
  });
});

// Each cause is tried where no pair is found, and where one key in a hundred is as it should be.
describe.each([
  ['no pair', () => false],
  ['one pair', (n) => n === 42],
])('with %s', (pairs, isSound) => {
  const codeOr = (code) => (pairs === 'no pair' ? code : 'poor-match-rate');
  const spoilt = (sound, change) => file(rows((n) => (isSound(n) ? sound(n) : { ...sound(n), ...change(n) })));

  test('String() for keys of two types', async () => {
    const sound = (n) => ({ id: String(n) });
    const setup = { left: file(rows(sound)), right: spoilt(sound, (n) => ({ id: n })), match: between('0s', '1s') };
    expect((await findingOf(setup, codeOr('key-types'))).cure).toContain('wrap the right key in String()');
    await expectCured({ ...setup, match: between('0s', '1s', { rightKey: (row) => String(row.id) }) });
  });

  test.each([
    ['.trim()', (id) => ` ${id}`, (id) => id.trim()],
    ['Strip the zeros', (id) => `00${id}`, (id) => id.replace(/^0+/, '')],
    ['.padStart()', (id) => `00${id}`, (id) => id.padStart(8, '0')],
    ['written the same way', (id) => `order-${id}`, (id) => id.replace('order-', '')],
  ])('%s for keys that are written differently', async (advice, spell, mend) => {
    const sound = (n) => ({ id: String(100 + n) });
    const right = spoilt(sound, (n) => ({ id: spell(sound(n).id) }));
    const setup = { left: file(rows(sound)), right, match: between('0s', '1s') };
    expect((await findingOf(setup, codeOr('keys-disjoint'))).cure).toContain(advice);
    const key = (row) => mend(row.id);
    await expectCured({ ...setup, match: between('0s', '1s', { leftKey: key, rightKey: key }) });
  });

  test('.toLowerCase()', async () => {
    const right = spoilt(
      () => ({}),
      (n) => ({ id: `K${n}` }),
    );
    const setup = { left: file(rows()), right, match: between('0s', '1s') };
    expect((await findingOf(setup, codeOr('keys-disjoint'))).cure).toContain('.toLowerCase()');
    const key = (row) => row.id.toLowerCase();
    await expectCured({ ...setup, match: between('0s', '1s', { leftKey: key, rightKey: key }) });
  });

  const apart = (gapMs, match) => ({
    left: file(rows()),
    right: spoilt(
      () => ({}),
      (n) => ({ at: T0 + n * 1000 + gapMs }),
    ),
    match,
  });
  const asInterval = (cure) => between(...argumentsIn(cure, 'between'));

  test.each([
    ['wider bounds', apart(90_000, between('0s', '5s')), asInterval],
    ['bounds that look back', apart(-2500, between('0s', '5s')), asInterval],
    ['an interval join for windows', apart(300_000, inWindows(tumbling('1m'))), asInterval],
    ['larger windows', apart(300_000, inWindows(tumbling('1m'))), () => inWindows(tumbling('1h'))],
    [
      'a longer gap',
      apart(25_000, inWindows(session('10s'))),
      (cure) => inWindows(session(...argumentsIn(cure, 'session'))),
    ],
    ['a longer within', apart(-600_000, asOf('1m')), (cure) => asOf(...argumentsIn(cure, 'within'))],
    ['an interval join for an as-of join', apart(200, asOf()), asInterval],
    ['swapped inputs', apart(200, asOf()), () => (left, right) => asOf()(right, left)],
  ])('%s', async (_, setup, matchFrom) => {
    const { cure } = await findingOf(setup, codeOr('outside-bounds'));
    await expectCured({ ...setup, match: matchFrom(cure) });
  });

  test('earlier times for the versions of an as-of join', async () => {
    const setup = apart(200, asOf());
    const { cause, cure } = await findingOf(setup, codeOr('outside-bounds'));
    expect(cause).toContain('typically lies 200ms after the left');
    const lagMs = Number(/subtract (\d+) ms in the right/.exec(cure)[1]);
    await expectCured(withOptions(setup, ['right'], { timestamp: (row) => row.at - lagMs }));
  });
});

test('a left as-of join that gives 99 null rows is explained while it runs', async () => {
  const last = (id) => ({ id, at: NOW });
  const right = topic([...rows((n) => (n === 0 ? {} : { at: T0 + n * 1000 + 200 })), last('r')]);
  const { finding, warnings } = await trial({ left: topic([...rows(), last('l')]), right, match: asOf(null, 'left') });
  expect(warnings).toEqual(['poor-match-rate']);
  expect(finding('poor-match-rate').cause).toMatch(/only 1 pair among 100 left.*looks back only.*200ms after/);
});

test('a few keys that come again and again, always too far apart, are explained too', async () => {
  const beats = (lagMs) => rows((n) => ({ id: `k${n % 10}`, at: T0 + n * 1000 + (n === 55 ? 0 : lagMs) }));
  const setup = { left: file(beats(0)), right: file(beats(200)), match: between('0s', '100ms') };
  const { cure } = await findingOf(setup, 'poor-match-rate');
  await expectCured({ ...setup, match: between(...argumentsIn(cure, 'between')) });
});

test('no rate is held against a coGroup whose one side comes in a burst', async () => {
  const left = file(rows((n) => ({ id: `k${n % 10}` }), 1000));
  const right = file(rows((n) => ({ id: `k${n % 10}`, at: T0 + 500_000 + n })));
  const match = (left, right) => left.coGroup(right).where(byId).equalTo(byId).window(tumbling('1m')).apply(byId);
  expect((await trial({ left, right, match })).warnings).toEqual([]);
});

test('outside-bounds: timeZone, for a gap of whole hours', async () => {
  const right = file(rows((n) => ({ at: new Date(T0 + n * 1000 + 9 * HOUR).toISOString().slice(0, 19) })));
  const setup = { left: file(rows()), right, match: between('0s', '5s') };
  expect((await findingOf(setup, 'outside-bounds')).cure).toContain('timeZone');
  await expectCured(withOptions(setup, ['right'], { timeZone: 'Asia/Tokyo' }));
});

describe('null-keys', () => {
  test("the field's name", async () => {
    const setup = { left: file(rows()), right: file(rows()), match: between(0, 0, { rightKey: (row) => row.ID }) };
    expect((await findingOf(setup, 'null-keys')).cure).toContain('the name of the field');
    await expectCured({ ...setup, match: between(0, 0) });
  });

  test('a filter', async () => {
    const setup = { left: file(rows()), right: file(rows((n) => (n < 30 ? {} : { id: null }))), match: between(0, 0) };
    expect((await findingOf(setup, 'null-keys')).cure).toContain('filter them out');
    await expectCured({ ...setup, match: (left, right) => setup.match(left, right.filter(byId)) }, { wanted: 30 });
  });
});

test('empty-input and all-dropped: the function that lets nothing through', async () => {
  const filtered = (test) => (left, right) => between(0, 0)(left, right.filter(test).name('paid'));
  const setup = { left: file(rows()), right: file(rows()), match: filtered((row) => row.paid) };
  expect((await findingOf(setup, 'empty-input')).cure).toContain('Check what "paid" lets through');
  expect((await findingOf(setup, 'all-dropped', 'note')).operator).toBe('paid');
  await expectCured({ ...setup, match: filtered(byId) });
});

test('loading-first: dropping loadFirst', async () => {
  const enrich = (loadFirst) => (left, right) =>
    left.connect(right.broadcast({ loadFirst })).process({ record: (row, ctx) => ctx.emit(row), broadcast() {} });
  const setup = { left: topic(rows()), right: { ...file([]), unfinished: true }, match: enrich(true), seconds: 11 };
  expect((await findingOf(setup, 'loading-first')).cure).toContain('drop loadFirst');
  await expectCured({ ...setup, match: enrich(false) });
});

test('bad-records: the timestamp options, or badRecords()', async () => {
  const right = { ...file(rows(() => ({ at: '05/01/2026 11:00' }))), options: { onBadRecord: 'skip' } };
  const setup = { left: file(rows()), right, match: asOf() };
  expect((await findingOf(setup, 'bad-records')).cure).toMatch(/timestamp options.*badRecords\(\) to a sink/);
  await expectCured(withOptions(setup, ['right'], { timestampFormat: 'dd/MM/yyyy HH:mm' }));
  const kept = await trial({ ...setup, match: (_, right) => right.badRecords().map(({ raw }) => raw) });
  expect(kept.rows).toHaveLength(100);
});

describe('a key that is large', () => {
  const MB = 2 ** 20;
  const hot = (length) => rows(() => ({ id: 'hot', at: T0, text: 'x'.repeat(MB) }), length);
  const windows = (left) => left.keyBy(byId).window(tumbling('1m'));
  const setupOf = (left, match) => ({ left, right: file([]), match, stateMemoryBytes: 32 * MB });

  test('large-key: a filter, more keys, more memory, or aggregate', async () => {
    const setup = setupOf(topic(hot(12)), (left) => windows(left).apply(() => 1));
    const { cause, cure } = await findingOf(setup, 'large-key');
    expect(`${cause} ${cure}`).toMatch(/key 'hot' holds about.*Filter.*more keys.*--state-memory.*aggregate/s);
    for (const change of [
      { match: (left) => setup.match(left.filter(({ id }) => id !== 'hot')) },
      { left: topic(hot(12).map((row, n) => ({ ...row, id: `hot${n % 4}` }))) },
      { stateMemoryBytes: 64 * MB },
      { match: (left) => windows(left).aggregate({ rows: count() }) },
    ]) {
      expect((await trial({ ...setup, ...change })).warnings).not.toContain('large-key');
    }
  });

  test('oversized-skipped: more memory', async () => {
    const setup = setupOf(file(hot(20)), (left) =>
      windows(left)
        .skipOversizedKeys()
        .apply(() => 1),
    );
    expect((await findingOf(setup, 'oversized-skipped', 'warning', 1)).cure).toContain('--state-memory');
    await expectCured({ ...setup, stateMemoryBytes: 64 * MB }, { wanted: 1 });
  });
});
