import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type TimeReading, timestampReader } from './timestamp-reader.ts';

// No result may depend on it.
process.env.TZ = 'Pacific/Chatham';

const reader = (rule: Partial<TimeReading> = {}) =>
  timestampReader({ unit: 'ms', format: null, timeZone: 'UTC', ...rule });
const AT = Date.UTC(2021, 2, 26, 12, 9);
const RUNS = { seed: 2021, numRuns: 1000 };

it.each([
  '2021-03-26T12:09:00Z',
  '2021-03-26t12:09:00.0009z',
  '2021-03-26 12:09:00',
  ' 2021-03-26  12:09 ',
  '2021/03/26 12:09',
  '2021/3/26 12:09:00 PM',
  '2021.03.26 12:09:00,000',
  '2021-03-26T17:39:00+05:30',
  '2021/03/26 04:09 -0800',
  '2021-03-26 13:09:00+01',
  '2021-03-26 12:09:00 UTC',
  '2021-03-26T13:09+01:00[Europe/Paris]',
  '20210326T120900Z',
  'Fri, 26 Mar 2021 12:09:00 GMT',
  '26/Mar/2021:14:09:00 +0200',
  'March 26, 2021 12:09 p.m.',
  'Fri, 26 Mar 2021 13:09:00 +0100 (GMT+01:00)',
  'Fri, 26 Mar 2021 08:09:00 EDT',
  'Fri, 26 Mar 21 12:09 UT',
  'Friday, 26-Mar-21 12:09:00 GMT',
  'Fri Mar 26 12:09:00 UTC 2021',
  'Fri Mar 26 13:09:00 CET 2021',
  'Fri Mar 26 17:39:00 GMT+05:30 2021',
  'Fri Mar 26 12:09:00 2021',
  'Fri Mar 26 05:09:00 2021 -0700',
  'Mar 26, 2021, 12:09:00\u202fPM',
  'March 26th, 2021 at 12:09 PM',
  '2021-03-26T13:09+01:00[UTC+01:00]',
  '2021-03-26 12:09:00.000000001+00:00',
  '2021-03-26 07:09:00 EST',
  '2021-03-26 21:09:00 Asia/Tokyo',
  '2021-03-26 09:09:00 -0300 -03',
  new Date(AT).toString(),
  new Date(AT),
  AT + 0.9,
  BigInt(AT),
  `${AT}`,
])('reads %s', (time) => expect(reader()(time)).toBe(AT));

it.each([
  ['s', 1.001, 1001],
  ['s', '1616760540.1239', AT + 123],
  ['s', '-0.0001', -1],
  ['s', '1.61676054e9', AT],
  ['us', 1616760540123999, AT + 123],
  ['us', -1, -1],
  ['ns', 1616760540123999999n, AT + 123],
  ['ns', '1616760540123999999', AT + 123],
  ['ns', -1n, -1],
] as const)('reads the epoch in %s from %s', (unit, time, ms) => expect(reader({ unit })(time)).toBe(ms));

it.each([
  ['03/04/2021', "timestampFormat, such as 'dd/MM/yyyy' or 'MM/dd/yyyy'"],
  ['26.03.2021 12:09', "'dd.MM.yyyy HH:mm'"],
  ['2021-02-30', 'does not exist'],
  ['2021-02-29T00:00:00Z', 'does not exist'],
  ['2021-13-01T00:00:00Z', 'does not exist'],
  ['2021-03-26T24:00:01Z', 'does not exist'],
  ['2021-03-26T12:09:00+25:00', 'does not exist'],
  ['2021-03-26 12:09:00 XYZ', 'timestampFormat'],
  ['Fri Mar 26 12:09:00 IST 2021', 'several time zones. Set timeZone'],
  ['2021-03-26 12:09 Mars/Tharsis', 'is not known'],
  [' ', 'is empty'],
  [1616760540123999999n, 'timestampUnit'],
  [Number.NaN, 'NaN'],
  [new Date(Number.NaN), 'invalid Date'],
  [undefined, 'gave undefined'],
  [null, 'gave null'],
])('refuses %s', (time, reason) => expect(() => reader()(time)).toThrow(reason));

it.each([
  ['Fri Mar 26 17:39:00 IST 2021', 'Asia/Kolkata', AT],
  ['Fri Mar 26 20:09:00 CST 2021', 'Asia/Shanghai', AT],
  ['2021-11-07 01:30:00 CST', 'America/Chicago', Date.parse('2021-11-07T07:30Z')],
])('settles %s by the time zone %s', (time, timeZone, ms) => expect(reader({ timeZone })(time)).toBe(ms));

it.each([
  ['11/21/2018 07:20:05 PM', ['2018-11-21T19:20:05Z']],
  ['21.11.2018, 7:20pm', ['2018-11-21T19:20Z']],
  ['21-11-2018T19:20:05.250+01:00', ['2018-11-21T18:20:05.250Z']],
  ['Wed, 11/21/2018 19:20 EST', ['2018-11-22T00:20Z']],
  ['2018-11-21-19.20.05.000000', ['2018-11-21T19:20:05Z']],
  ['21-Nov-18', ['2018-11-21Z', '2021-11-18Z']],
  ['03/04/2021 1 AM', ['2021-04-03T01:00Z', '2021-03-04T01:00Z']],
  ['31/31/2018', []],
])('suggests only patterns that read %s', (time, meanings) => {
  let reason = '';
  expect(() => {
    try {
      reader()(time);
    } catch (error) {
      reason = error.message;
      throw error;
    }
  }).toThrow('timestampFormat');
  const formats = Array.from(reason.matchAll(/'([^']+)'/g), ([, format]) => format);
  expect(formats.map((format) => reader({ format })(time))).toEqual(meanings.map(Date.parse));
});

describe('timestampFormat', () => {
  it.each([
    ['dd/MM/yyyy HH:mm', '26/03/2021 12:09'],
    ['MM/dd/yyyy hh:mm a', '3/26/2021 12:09 PM'],
    ['yyyyMMddHHmm', 202103261209],
    ["EEE d MMM yy 'at' HH.mm.ss.SSS XXX", 'Fri 26 Mar 21 at 13.09.00.000 +01:00'],
    ['YYYY-MM-DDTHH:mm:ssZ', '2021-03-26T12:09:00Z'],
  ])('reads by %s', (format, time) => expect(reader({ format })(time)).toBe(AT));

  it('refuses a time that does not fit', () => {
    expect(() => reader({ format: 'dd/MM/yyyy' })('2021-03-26')).toThrow('does not match timestampFormat');
    expect(() => reader({ format: 'dd/MM/yyyy' })('30/02/2021')).toThrow('does not exist');
  });

  it.each([
    ['dd/mm/yyyy', 'has no month'],
    ['dd/MM/yyyy HH:MM', 'month twice'],
    ['dd/MM/yyyy hh:mm', 'without a'],
    ['dd/MM/yyyy Q', "unknown field 'Q'"],
  ])('refuses the pattern %s', (format, problem) => expect(() => reader({ format })).toThrow(problem));
});

describe('timeZone', () => {
  it.each([
    ['2021-07-01', '2021-07-01T04:00Z'],
    ['2021-03-14 01:59:59', '2021-03-14T06:59:59Z'],
    ['2021-03-14 02:30:00', '2021-03-14T07:30Z'],
    ['2021-03-14 03:00:00', '2021-03-14T07:00Z'],
    ['2021-11-07 01:30:00', '2021-11-07T05:30Z'],
    ['2021-11-07 02:00:00', '2021-11-07T07:00Z'],
    ['2021-11-07 01:30:00Z', '2021-11-07T01:30Z'],
  ])('reads %s in New York', (time, utc) => {
    expect(reader({ timeZone: 'America/New_York' })(time)).toBe(Date.parse(utc));
  });

  it.each(['Europe/London', 'Australia/Lord_Howe', 'Pacific/Apia', 'Africa/Monrovia'])('inverts Intl in %s', (zone) => {
    const clock = new Intl.DateTimeFormat('sv-SE', { timeZone: zone, dateStyle: 'short', timeStyle: 'medium' });
    const read = reader({ timeZone: zone });
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 2e9 }), (seconds) => {
        const shown = clock.format(seconds * 1000);
        expect(clock.format(read(shown))).toBe(shown);
        expect(read(shown)).toBeLessThanOrEqual(seconds * 1000);
      }),
      { ...RUNS, numRuns: 300 },
    );
  });

  it('refuses an unknown zone', () => expect(() => reader({ timeZone: 'Mars/Tharsis' })).toThrow('is not known'));
});

it('agrees with Date on every day that it can write', () => {
  const dates = fc.date({
    min: new Date('0001-01-01T00:00Z'),
    max: new Date('9999-12-31T00:00Z'),
    noInvalidDate: true,
  });
  fc.assert(
    fc.property(dates, (date) => reader()(date.toISOString()) === date.getTime()),
    RUNS,
  );
});

it('judges a damaged ISO time alike on the quick path and the general one', () => {
  const outcome = (text: string) => {
    try {
      return reader({ timeZone: '+03:00' })(text);
    } catch (error) {
      return String(error);
    }
  };
  const iso = '2020-02-29T23:59:59.123+01:30';
  fc.assert(
    fc.property(fc.nat(iso.length), fc.constantFrom(...'0123469 -+:.TZx'), fc.nat(10), (at, character, cut) => {
      const text = (iso.slice(0, at) + character + iso.slice(at + 1)).slice(0, iso.length - cut);
      // A leading space keeps it off the quick path.
      expect(outcome(text)).toBe(outcome(` ${text}`));
    }),
    { ...RUNS, numRuns: 3000 },
  );
});
