import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { type FromFileOptions, fromFile } from 'sangam';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { scratchFolder } from '../../../../../tools/command.ts';
import { readSource } from '../../../test-support/drivers.ts';

const read = (name: string, contents: string | Uint8Array, options: FromFileOptions = {}) =>
  readSource(fromFile(name, options), { workingDirectory: scratchFolder({ [name]: contents }) });

const schema = z.object({ id: z.string(), fullName: z.string(), total: z.number() });
const RECORDS = [
  { id: 'a1', fullName: 'Zoë “Z”', total: 12.5 },
  { id: 'a2', fullName: 'Lee, "Jo"; €', total: 1234.125 },
  { id: 'a3', fullName: 'Al', total: -3 },
];
const CSV = 'id,fullName,total\na1,Zoë “Z”,12.5\na2,"Lee, ""Jo""; €",1234.125\na3,Al,-3\n';
const JSONL = `${RECORDS.map((record) => JSON.stringify(record)).join('\n')}\n`;
const CLEAN = { csv: CSV, jsonl: JSONL, json: JSON.stringify(RECORDS, null, 2) };

const SAVINGS: Record<string, [(text: string) => string | Uint8Array, FromFileOptions?]> = {
  'as it is': [(text) => text],
  'a byte-order mark': [(text) => `\ufeff${text}`],
  'a byte-order mark against the option': [(text) => `\ufeff${text}`, { encoding: 'latin1' }],
  'UTF-16LE': [(text) => iconv.encode(text, 'utf-16le', { addBOM: true })],
  'UTF-16BE': [(text) => iconv.encode(text, 'utf-16be', { addBOM: true })],
  'UTF-16LE without a mark': [(text) => iconv.encode(text, 'utf-16le')],
  'UTF-16BE without a mark': [(text) => iconv.encode(text, 'utf-16be')],
  'UTF-32': [(text) => iconv.encode(text, 'utf-32le', { addBOM: true })],
  'Windows-1252': [(text) => iconv.encode(text, 'cp1252'), { encoding: 'Latin-1' }],
  GB18030: [(text) => iconv.encode(text, 'gb18030'), { encoding: 'gb18030' }],
  CRLF: [(text) => text.replaceAll('\n', '\r\n')],
  CR: [(text) => text.replaceAll('\n', '\r')],
  'blank lines': [(text) => `\n \n${text.replaceAll('\n', '\n\t\n\n')}`],
  'no final line end': [(text) => text.trimEnd()],
  gzip: [(text) => gzipSync(text)],
  'gzip in two members': [(text) => Buffer.concat([gzipSync(text.slice(0, 30)), gzipSync(text.slice(30))])],
  'gzip of UTF-16': [(text) => gzipSync(iconv.encode(text, 'utf-16le', { addBOM: true }))],
};

describe.each(Object.entries(CLEAN))('%s', (extension, clean) => {
  it.each(Object.entries(SAVINGS))('%s: reads the same, also from every position', async (saving, [save, options]) => {
    const name = `in.${extension}${saving.startsWith('gzip') ? '.gz' : ''}`.toUpperCase();
    const source = fromFile(name, { schema, ...options });
    const context = { workingDirectory: scratchFolder({ [name]: save(clean) }) };
    const { records, bad, steps, warnings } = await readSource(source, context);
    expect({ records, bad, warnings }).toEqual({ records: RECORDS, bad: [], warnings: [] });
    for (const [index, { after }] of steps.entries()) {
      const rest = await readSource(source, context, [after]);
      expect(rest.records).toEqual(RECORDS.slice(index + 1));
      expect(rest.steps.map(({ place }) => place)).toEqual(steps.slice(index + 1).map(({ place }) => place));
    }
  });

  it('never garbles a legacy code page', async () => {
    const { records, bad } = await read(`in.${extension}`, iconv.encode(clean, 'cp1252'), { schema });
    expect(records).toEqual([RECORDS[2]]);
    expect(bad.map(({ reason }) => reason)).toEqual(Array(2).fill(expect.stringMatching(/not valid UTF-8.*encoding/)));
  });

  it.each(['', '\ufeff', ' \r\n'])('reads %j as no records', async (contents) => {
    expect(await read(`in.${extension}`, contents, { schema })).toMatchObject({ records: [], bad: [] });
  });
});

describe('CSV with a schema', () => {
  const BODY = CSV.slice(CSV.indexOf('\n') + 1);
  it.each([
    ['semicolons and decimal commas', 'id;fullName;total\na1;Zoë “Z”;12,5\na2;"Lee, ""Jo""; €";1.234,125\na3;Al;-3'],
    ['tabs', 'id\tfullName\ttotal\na1\tZoë “Z”\t12.5\na2\tLee, "Jo"; €\t1,234.125\na3\tAl\t-3'],
    ['quoted decimal commas', CSV.replace('12.5', '"12,5"').replace('1234.125', '"1 234,125"')],
    ['a title', `Sales, March, by id, in €\n\n${CSV}`],
    ['a padded title', `Sales,,\n,,\n${CSV}`],
    ["Excel's hint", `sep=,\n${CSV}`],
    ['an untidy header', ` ID ,Full Name,TOTAL\u00a0\n${BODY}`],
    ['all-empty rows', CSV.replaceAll('\n', '\n,,\n"","",""\n')],
    ['trailing delimiters', CSV.replaceAll('\n', ',,\n')],
    ['spaces after delimiters', 'id, fullName, total\na1, Zoë “Z”, 12.5\na2, "Lee, ""Jo""; €", 1234.125\na3, Al, -3'],
    [
      'spaces, but not before quotes',
      'id, fullName, total\na1, Zoë “Z”, 12.5\na2,"Lee, ""Jo""; €", 1234.125\na3, Al, -3',
    ],
    ['an index column', `,${CSV.replace(/\n(?!$)/g, '\n7,')}`],
  ])('reads %s', async (_, contents) => {
    expect(await read('in.csv', contents, { schema })).toMatchObject({ records: RECORDS, bad: [], warnings: [] });
  });

  it('takes columns for a file without a header, and skips a header that repeats them', async () => {
    const columns = ['id', 'fullName', 'total'];
    for (const contents of [BODY, CSV]) {
      expect(await read('in.dat', contents, { schema, columns })).toMatchObject({ records: RECORDS, bad: [] });
    }
  });

  it('names what is missing from the header', async () => {
    await expect(read('in.csv', BODY, { schema })).rejects.toThrow(/line 1.*no column for 'id'.*"a1".*columns/);
    await expect(read('in.csv', 'id,ID,fullName,total,id\n', { schema })).rejects.toThrow('two columns are named "id"');
  });

  it('reads each type of cell', async () => {
    const typed = z.object({
      big: z.bigint(),
      either: z.union([z.number(), z.bigint()]),
      on: z.boolean(),
      at: z.coerce.date(),
      gust: z.number().nullable(),
      note: z.string().optional(),
      zip: z.string(),
    });
    const text = 'big,either,on,at,gust,note,zip\n7,9007199254740993,FALSE,2021-03-26 12:09,NA,,01234';
    expect((await read('in.csv', text, { schema: typed })).records).toEqual([
      { big: 7n, either: 9007199254740993n, on: false, at: new Date('2021-03-26T12:09Z'), gust: null, zip: '01234' },
    ]);
  });

  it("reads dates by the source's pattern, or in a plain form", async () => {
    const source = fromFile('in.csv', { schema: z.object({ at: z.date() }) });
    const workingDirectory = scratchFolder({ 'in.csv': 'at\n03/04/2021\n2021-04-03\n30/02/2021' });
    const time = { unit: 'ms', format: 'dd/MM/yyyy', timeZone: 'Asia/Tokyo' } as never;
    const at = new Date('2021-04-02T15:00Z');
    expect(await readSource(source, { workingDirectory, time })).toMatchObject({
      records: [{ at }, { at }],
      bad: [{ reason: expect.stringContaining('does not exist') }],
    });
  });

  it.each([
    ['n,m\n,1', /cell is empty.*nullable/],
    ['n\n0x10', /"0x10" is not a number/],
    ['n\n9007199254740993', /beyond 2\^53.*z\.bigint/],
    ['n,m\n"1,234",x', /"1,234" may have a decimal mark or a thousands separator.*decimal/],
    ['n;m\n1.234;x', /"1.234" may have a decimal mark/],
  ])('does not guess at %j', async (text, reason) => {
    const { bad } = await read('in.csv', text, { schema: z.object({ n: z.coerce.number() }) });
    expect(bad).toMatchObject([{ place: 'in.csv, line 2', reason: expect.stringMatching(reason) }]);
  });

  it.each([
    ['n;m\n1.234;x\n0,5;y', {}, [1234, 0.5]],
    ['n;m\n1.234;x\n0.5;y', {}, [1.234, 0.5]],
    ['n;m\n1,234;x', { decimal: ',' }, [1.234]],
    ['n,m\n1.234,x', {}, [1.234]],
    ['n\n1,5\n2,25', {}, [1.5, 2.25]],
  ] as const)('settles the decimal mark of %j', async (text, options, numbers) => {
    const { records } = await read('in.csv', text, { schema: z.object({ n: z.number() }), ...options });
    expect(records).toEqual(numbers.map((n) => ({ n })));
  });
});

describe('CSV without a schema', () => {
  it('gives strings, keeps quoted line ends, and counts lines through them', async () => {
    const { records, steps } = await read('in.csv', 'a;__proto__\r\n1;"x\r\n\r\ny"\r\n2; 5" nail\r\n');
    expect(records.map((record) => Object.entries(record as object).flat())).toEqual([
      ['a', '1', '__proto__', 'x\r\n\r\ny'],
      ['a', '2', '__proto__', ' 5" nail'],
    ]);
    expect(steps.map(({ place }) => place)).toEqual(['in.csv, line 2', 'in.csv, line 5']);
  });

  it('says when it skips a title, or takes numbers as a header', async () => {
    expect(await read('in.csv', 'Report\n\na,b\n1,2\n3,4')).toMatchObject({
      records: [{ a: '1' }, { a: '3' }],
      warnings: [expect.stringContaining('took line 3 as the header')],
    });
    expect((await read('in.csv', '1,2\n3,4')).warnings).toEqual([expect.stringContaining('set columns')]);
  });

  it('asks where it cannot tell', async () => {
    await expect(read('in.csv', 'name;price, EUR\na;1,5')).rejects.toThrow('Set the option delimiter');
    const years = 'Report\nland,2020\nfr,1\nde,2';
    await expect(read('in.csv', years)).rejects.toThrow(/line 1 may be a title.*skipLines/);
    expect(await read('in.csv', years, { skipLines: 1 })).toMatchObject({ records: [{ 2020: '1' }, { 2020: '2' }] });
  });

  it('loses only the row whose quotes or cells are wrong', async () => {
    const { records, bad } = await read('in.csv', 'a,b\n1,"open\n2,"x"\n3\n4,y,z\n5,w\n6,"never\n7,v\n8,u\n9,t');
    expect(records).toMatchObject([{ a: '2' }, { a: '5' }, { a: '7' }, { a: '8' }, { a: '9' }]);
    expect(bad.map(({ place, reason }) => `${place}: ${reason.slice(0, 15)}`)).toEqual([
      'in.csv, line 2: a quoted cell i',
      'in.csv, line 4: it has 1 cell, ',
      'in.csv, line 5: it has 3 cells,',
      'in.csv, line 7: a quoted cell i',
    ]);
  });
});

describe('JSON', () => {
  it('keeps integers beyond 2^53, and meets a schema of bigints and dates', async () => {
    const text = '{"id":9007199254740993,"at":"2021-03-26 12:09:00"}\n{"id":1,"at":0}';
    const typed = z.object({ id: z.bigint(), at: z.date() });
    expect((await read('in.ndjson', text, { schema: typed })).records).toEqual([
      { id: 9007199254740993n, at: new Date('2021-03-26T12:09Z') },
      { id: 1n, at: new Date(0) },
    ]);
  });

  it('reads JSON lines in a .json file, and files that were joined with their marks', async () => {
    expect((await read('in.json', `\ufeff${JSONL}\ufeff${JSONL}`)).records).toEqual([...RECORDS, ...RECORDS]);
  });

  it('reads an array in a .jsonl file, but lines that are arrays as lines', async () => {
    expect((await read('in.jsonl', CLEAN.json)).records).toEqual(RECORDS);
    expect((await read('in.jsonl', '[1,2]\n[3]')).records).toEqual([[1, 2], [3]]);
  });

  it('passes a wrong element of an array as a bad record', async () => {
    expect(await read('in.json', '[1,\n {a: "]"},\n [2]]')).toMatchObject({
      records: [1, [2]],
      bad: [{ raw: '{a: "]"}', place: 'in.json, line 2, offset 5' }],
    });
  });
});

it.each([
  ['in.json', '[1,\n2', /past line 1: the JSON array is not closed/],
  ['in.json', '[1]\n[2]', /more text after the JSON array.*'jsonl'/],
  ['in.json', '{"rows": []}', /set recordsAt: 'rows'/],
  ['in.xyz', 'a', /Set format/],
  ['in.csv', 'PK\x03\x04', /Excel workbook/],
  ['in.csv', Buffer.from('caf\xe9,b\n1,2', 'latin1'), /header, on line 1, it is not valid UTF-8/],
  ['in.txt', Buffer.from([0xff, 0xfe, 0x61, 0, 0, 0xd8, 0x61, 0]), /not valid utf-16le/],
  ['in.txt', Buffer.alloc(100), /zero bytes/],
  ['in.txt.gz', gzipSync('abc\n'.repeat(100)).subarray(0, -6), /gzip data is damaged or truncated/],
])('refuses %s, case %#, and says why', async (name, contents, message) => {
  await expect(read(name, contents)).rejects.toMatchObject({
    code: 'SANGAM_CONNECTOR',
    message: expect.stringMatching(message),
  });
});

it('makes a bad record of a byte that the named code page lacks', async () => {
  expect(await read('in.txt', Buffer.from('a\x81\n\x80', 'latin1'), { encoding: 'windows-1252' })).toMatchObject({
    records: ['€'],
    bad: [{ reason: expect.stringContaining('mean nothing in windows-1252') }],
  });
  await expect(read('in.txt', '', { encoding: 'klingon' })).rejects.toThrow('"klingon" is not known');
});
