import { type FromFileOptions, fromFile, toFile } from 'sangam';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { scratchFolder } from '../../../../../tools/command.ts';
import { readSource } from '../../../test-support/drivers.ts';

/** Also checks that reading on from each record gives the rest. */
async function read(name: string, contents: string, options: FromFileOptions = {}, time = undefined) {
  const context = { workingDirectory: scratchFolder({ [name]: contents }), time };
  const reading = await readSource(fromFile(name, options), context);
  for (const [index, { after }] of reading.steps.slice(0, 5).entries()) {
    const rest = await readSource(fromFile(name, options), context, [after]);
    expect(rest.steps.map(({ place }) => place)).toEqual(reading.steps.slice(index + 1).map(({ place }) => place));
  }
  return reading;
}

const clean = (records: unknown[]) => ({ records, bad: [], warnings: [] });
const saying = (text: string) => [expect.stringContaining(text)];

describe('quote', () => {
  const SONGS = 'id\ttitle\n1\t"Rolling\n2\tPlain\n3\tThe 12"\n4\tLast\n';
  const titles = ['"Rolling', 'Plain', 'The 12"', 'Last'].map((title) => ({ title }));

  it('does not join rows of a TSV in silence, and the cure works', async () => {
    const { bad } = await read('in.tsv', SONGS);
    expect(bad).toMatchObject([{ place: 'in.tsv, line 2', reason: expect.stringContaining('quote: false') }]);
    expect(await read('in.tsv', SONGS, { quote: false })).toMatchObject(clean(titles));
    expect(await read('in.tsv', SONGS, { quote: '"' })).toMatchObject(clean([{ id: '1' }, { id: '4' }]));
  });

  it('warns where it may be chance, and takes a cell of several lines as it is', async () => {
    expect((await read('in.csv', SONGS.replaceAll('\t', ','))).warnings).toEqual(saying('line 2: a quote joins 3'));
    expect(await read('in.tsv', 'a\tb\n1\t"x\ny"\n')).toMatchObject(clean([{ b: 'x\ny' }]));
  });

  it.each(['1\t"Weird Al" Y\tx', '1\t"a\tb"', '1\t"a\tb\n2\tc\td"\n'])('names the option for %j', async (row) => {
    const { bad } = await read('in.tsv', `a\tb\tc\n${row}`);
    expect(bad.map(({ reason }) => reason)).toEqual(saying('quote: false'));
  });

  it.each([
    ["a,b\n'x,''y''\nz',\"\n'',''\n", [{ a: "x,'y'\nz", b: '"' }]],
    ["a, b\n1, 'x, y'\n2, z\n", [{ b: 'x, y' }, { b: 'z' }]],
  ])('takes another character in %j', async (text, records) => {
    expect(await read('in.csv', text, { quote: "'" })).toMatchObject(clean(records));
  });
});

describe('files that were joined', () => {
  it.each(['id,Née', '\ufeffid,Née', '"id","Née"', 'ID, née'])('skips the header %j, with a warning', async (again) => {
    expect(await read('in.csv', `id,Née\r\n1,a\r\n${again}\r\n2,b\r\nid,c\r\n${again}`)).toMatchObject({
      records: [{ id: '1' }, { id: '2' }, { id: 'id' }],
      bad: [],
      warnings: saying('in.csv, line 3 repeats the header'),
    });
  });

  it.each(['b,a,c', 'a,b,c,d', 'a,b,x'])('stops at the different header %s', async (other) => {
    await expect(read('in.csv', `a,b,c\n1,2,3\n${other}\n4,5,6`)).rejects.toThrow(/line 3: it is a second header/);
  });

  it('keeps such rows when told to', async () => {
    const { records } = await read('in.csv', 'word\na\nword', { skipLines: 1, columns: ['word'] });
    expect(records).toEqual([{ word: 'a' }, { word: 'word' }]);
  });
});

describe('comment', () => {
  it.each([
    ['in.csv', '# made by; "x\n#\nn\n1\n  # "mid\n2\n#end'],
    ['in.jsonl', '# top\n{"n":1}\n# mid\n{"n":2}\n'],
    ['in.json', '# top\n\n# more\n[{"n":1},\n{"n":2}]'],
    ['in.json', '# top\n{\n "n": 1\n}\n# {mid\n{\n "n": 2\n}'],
  ])('skips comments in %s', async (name, text) => {
    const schema = z.object({ n: z.number() });
    expect(await read(name, text, { comment: '#', schema })).toMatchObject(clean([{ n: 1 }, { n: 2 }]));
  });

  it('keeps a line of a quoted cell, and takes a longer mark', async () => {
    expect((await read('in.csv', 'a,b\n1,"x\n# y"', { comment: '#' })).records).toEqual([{ a: '1', b: 'x\n# y' }]);
    expect((await read('in.txt', '// a\n/ b', { comment: '//' })).records).toEqual(['/ b']);
  });

  it.each([
    ['in.csv', '# title\na,b\n1,2\n3,4'],
    ['in.csv', '# x, y\na,b\n1,2'],
    ['in.csv', 'a,b\n1,2\n#note\n3,4'],
    ['in.jsonl', '# top\n{"n":1}'],
    ['in.json', '# top\n[1]'],
  ])('is named when %s needs it: %j', async (name, text) => {
    const said = await read(name, text).then(({ bad, warnings }) => JSON.stringify([bad, warnings]), String);
    expect(said).toContain("set comment: '#'");
  });
});

describe('JSON', () => {
  const RECORDS = [{ n: 1, tags: [{ s: '}]"' }] }, { n: 2 }, { n: 3 }];
  const pretty = (value: unknown) => JSON.stringify(value, null, 2);
  const envelope = (Records: unknown[]) => ({ meta: { Records: 0, list: [1] }, Records, more: { x: [']'] } });

  it.each([
    ['in.json', RECORDS.map(pretty).join('\n'), {}],
    ['in.jsonl', RECORDS.map(pretty).join('\r\n\r\n'), {}],
    ['in.out', RECORDS.map(pretty).join(''), { format: 'jsonl' }],
    ['in.json', RECORDS.map(pretty).join(',\n'), { format: 'json' }],
    ['in.jsonl', RECORDS.map((record) => JSON.stringify(record)).join(''), {}],
    ['in.json', `${pretty(RECORDS.slice(0, 1))}\n[]\n\ufeff${pretty(RECORDS.slice(1))}`, {}],
    ['in.json', pretty(envelope(RECORDS)), { recordsAt: 'Records' }],
    ['in', JSON.stringify({ 'a.b': { é: RECORDS } }), { recordsAt: 'a.b.é' }],
    ['in.json', JSON.stringify({ pad: 'x'.repeat(100_000), r: RECORDS }), { recordsAt: 'r' }],
    [
      'in.jsonl',
      [[RECORDS[0]], [], RECORDS.slice(1)].map((r) => JSON.stringify(envelope(r))).join('\n'),
      { recordsAt: 'Records' },
    ],
  ] as const)('reads case %#', async (name, text, options) => {
    expect(await read(name, text, options)).toMatchObject(clean(RECORDS));
  });

  it('takes a lone object as one record only if it is no envelope, or is told to', async () => {
    expect((await read('in.json', pretty({ n: [1] }))).records).toEqual([{ n: [1] }]);
    await expect(read('in.json', pretty({ data: envelope(RECORDS) }))).rejects.toThrow("recordsAt: 'data.Records'");
    for (const options of [{ format: 'jsonl' }, { schema: z.looseObject({ n: z.number() }) }] as const) {
      expect((await read('in.json', pretty(RECORDS[0]), options)).records).toEqual([RECORDS[0]]);
    }
  });

  it.each(['{"n":\n{"n":2}\n{"n":3}', '{\n{"n":2}\n{"n":3}'])('loses only the torn line of %j', async (text) => {
    expect(await read('in.jsonl', text)).toMatchObject({ records: [{ n: 2 }, { n: 3 }], bad: [{}] });
  });

  it.each([
    ['{"rows":[{}]}', /no array at 'r'. Set recordsAt to 'rows'/],
    ['{"r":[1],"x":', /document is not closed/],
    ['{"r":[1]', /document is not closed/],
    ['{"r":[1]}\n{"s":[2]}', /not a JSON document with an array at 'r'/],
  ])('refuses %j', (text, message) => expect(read('in.json', text, { recordsAt: 'r' })).rejects.toThrow(message));

  it('refuses a last value that is cut short', () =>
    expect(read('in.json', '{\n"n":1\n}\n{\n"n":')).rejects.toThrow('a JSON value is not closed'));
});

describe.each([
  ['zod 4', z],
  ['zod 3', z3],
])('types under %s', (_, z) => {
  const at = new Date('2021-03-26T12:09Z');

  it('reads dates and bigints at any depth', async () => {
    const schema = z.object({
      meta: z.object({ at: z.date(), id: z.bigint() }).nullable(),
      list: z.array(z.object({ at: z.date().optional() })),
      byName: z.record(z.string(), z.date()),
      either: z.union([z.date(), z.literal('never')]),
    });
    const line = (time: string) =>
      JSON.stringify({ meta: { at: time, id: 1 }, list: [{ at: time }, {}], byName: { a: time }, either: time });
    expect(await read('in.jsonl', `${line('2021-03-26 12:09')}\n${line('soon')}`, { schema })).toMatchObject({
      records: [{ meta: { at, id: 1n }, list: [{ at }, {}], byName: { a: at }, either: at }],
      bad: [{ reason: expect.stringContaining("in field 'meta.at', the time") }],
    });
  });

  it('reads cells under a union, and leaves those that a member takes as text', async () => {
    const schema = z.object({
      n: z.union([z.number(), z.literal('n/a'), z.boolean()]).nullable(),
      text: z.union([z.number(), z.string()]),
    });
    expect(await read('in.csv', 'n;text\n1,5;007\nn/a;x\nyes;x\nNULL;x\nwhat;x', { schema })).toMatchObject({
      records: [{ n: 1.5, text: '007' }, { n: 'n/a' }, { n: true }, { n: null }],
      bad: [{ place: 'in.csv, line 6' }],
    });
  });

  it('reads each row as its own member of a union of objects', async () => {
    const schema = z.discriminatedUnion('type', [
      z.object({ type: z.literal('note'), value: z.string() }),
      z.object({ type: z.literal('paid'), value: z.number(), at: z.date() }),
    ]);
    const records = [
      { type: 'paid', value: 12.5, at },
      { type: 'note', value: '12.5' },
    ];
    const csv = await read('in.csv', 'Type,value,at\npaid,12.5,2021-03-26 12:09\nnote,12.5,\npaid,x,0', { schema });
    expect(csv.records).toEqual(records);
    expect(csv.bad.map(({ reason }) => reason)).toEqual(saying('"x" is not a number'));
    expect((await read('in.json', JSON.stringify(records), { schema })).records).toEqual(records);
  });
});

it('follows a recursive schema once, and leaves a nested coercion its own forms', async () => {
  const Node = z.object({
    meta: z.object({ at: z.coerce.date() }),
    get children() {
      return z.array(Node);
    },
  });
  const { records } = await read('in.jsonl', '{"meta":{"at":"03/04/2021 UTC"},"children":[]}', { schema: Node });
  expect(records).toEqual([{ meta: { at: new Date('2021-03-04Z') }, children: [] }]);
});

describe('a number in a date field', () => {
  const schema = z.object({ at: z.date() });
  const UTC = { unit: 'ms', format: null, timeZone: 'UTC' };
  it.each([
    ['20210326', "timestampFormat: 'yyyyMMdd'", { format: 'yyyyMMdd' }],
    ['20210326000000', "timestampFormat: 'yyyyMMddHHmmss'", { format: 'yyyyMMddHHmmss' }],
    ['1616716800', "timestampUnit: 's'", { unit: 's' }],
    ['1616716800000000', "timestampUnit: 'us'", { unit: 'us' }],
  ])('%s is warned of, and %s cures it', async (digits, option, cure) => {
    for (const [name, text] of [
      ['in.csv', `at\n${digits}\n${digits}`],
      ['in.jsonl', `{"at":${digits}}\n{"at":${digits}}`],
    ]) {
      expect((await read(name, text, { schema })).warnings).toEqual(saying(option));
      const cured = await read(name, text, { schema }, { ...UTC, ...cure });
      expect(cured).toMatchObject(clean(Array(2).fill({ at: new Date('2021-03-26Z') })));
    }
  });

  it.each(['44281', '44281.50625', '18712'])('%s is warned of as a count of days', async (digits) => {
    expect((await read('in.csv', `at\n${digits}`, { schema })).warnings).toEqual(saying('counts days'));
  });

  it.each(['5000', '1616716800000', '315532800000'])('%s is not', async (digits) => {
    expect((await read('in.csv', `at\n${digits}`, { schema })).warnings).toEqual([]);
  });
});

it('reads 20,000 columns', async () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `c${index}`);
  const text = `${names.join()}\n${names.map((_, index) => index % 10).join()}\n`;
  const schema = z.object({ c19999: z.number() });
  expect((await read('in.csv', text, { schema })).records).toEqual([{ c19999: 9 }]);
  expect(Object.keys((await read('in.csv', text)).records[0])).toEqual(names);
});

it('names only the first few of many files that earn one warning', async () => {
  const files = Object.fromEntries(Array.from({ length: 20 }, (_, index) => [`${index}.csv`, 'a,b\n1,2\na,b']));
  const { warnings } = await readSource(fromFile('.'), { workingDirectory: scratchFolder(files) });
  expect(warnings).toHaveLength(5);
  expect(warnings[4]).toContain('More of this kind');
});

it.each([
  'https://user:secret@host/a.csv',
  'gs://b/a',
  'file:///a',
  's3a://b/a',
  's3:/b',
  's3://k:secret@b/a',
  'S3://',
])('refuses the URL %s without repeating it', (url) => {
  for (const connector of [fromFile, toFile]) expect(() => connector(url)).toThrow(/^(?!.*secret).*s3:\/\/bucket\/key/);
});

it.each([
  [{ quote: 'ab' }, 'quote must be'],
  [{ quote: ';', delimiter: ';' }, 'must all differ'],
  [{ quote: false, format: 'jsonl' }, 'CSV only'],
  [{ comment: '' }, 'comment must be'],
  [{ recordsAt: 'a', format: 'csv' }, 'JSON only'],
] as const)('refuses the options %j', (options, message) => expect(() => fromFile('a', options)).toThrow(message));
