import { beforeAll, describe, expect, it, vi } from 'vitest';
import { startPostgres } from '../../../../tools/postgres.ts';
import { available } from '../../../../tools/services.ts';
import { waitFor } from '../../../../tools/wait.ts';
import { tableRig } from '../../test-support/sql/rig.ts';
import { sqlSinkSuite } from '../../test-support/sql/sink-suite.ts';

// No result may depend on it.
process.env.TZ = 'Pacific/Chatham';

describe.skipIf(!available('postgres'))('toPostgres', () => {
  let db;
  beforeAll(async () => {
    db = await startPostgres();
    await db.query("CREATE TYPE mood AS ENUM ('sad', 'so, so'); CREATE DOMAIN cents AS numeric(9, 2)");
  });

  sqlSinkSuite(() => db, {
    system: 'postgres',
    quote: (name) => `"${name.replaceAll('"', '""')}"`,
    async slowDown(table, seconds) {
      await db.query(`
        CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(${seconds}); RETURN NEW; END';
        CREATE TRIGGER slow BEFORE INSERT ON ${table} FOR EACH ROW EXECUTE FUNCTION slow()`);
      return "SELECT pid AS id FROM pg_stat_activity WHERE wait_event = 'PgSleep'";
    },
  });

  const values = [
    ['int8', 2n ** 63n - 1n, '9223372036854775807'],
    ['numeric', '12345678901234567890.123456789', '12345678901234567890.123456789'],
    ['cents', 0.1 + 0.2, '0.30'],
    ['cents', '1.500', '1.50'],
    ['float8', 0.1 + 0.2, '0.30000000000000004'],
    ['float8', Number.NEGATIVE_INFINITY, '-Infinity'],
    ['bool', false, 'false'],
    ['timestamptz', new Date('2021-03-26T12:09:00.5Z'), '2021-03-26 17:39:00.5+05:30'],
    ['timestamptz', '2021-03-26T12:09:00.123456', '2021-03-26 17:39:00.123456+05:30'],
    ['timestamptz', 'infinity', 'infinity'],
    ['timestamp', new Date('2021-03-26T12:09Z'), '2021-03-26 12:09:00'],
    ['timestamp', '2021-03-26T01:09+02:00', '2021-03-25 23:09:00'],
    ['date', new Date('2021-03-26'), '2021-03-26'],
    ['jsonb', { id: 2n ** 53n + 1n, text: 'a\\"\n' }, '{"id": 9007199254740993, "text": "a\\\\\\"\\n"}'],
    ['jsonb', [1, null], '[1, null]'],
    ['json', '12', '"12"'],
    ['bytea', new Uint8Array([9, 0, 92, 255]).subarray(1), '\\x005cff'],
    ['bytea', '\\x41', '\\x5c783431'],
    ['text[]', ['a,b', 'NULL', null, '"\\{', ''], '{"a,b","NULL",NULL,"\\"\\\\{",""}'],
    [
      'int[]',
      [
        [1, 2],
        [3, 4],
      ],
      '{{1,2},{3,4}}',
    ],
    ['int[]', [], '{}'],
    ['bytea[]', [Buffer.from([255])], '{"\\\\xff"}'],
    ['jsonb[]', [[1], 'a'], '{[1],"\\"a\\""}'],
    ['mood[]', new Set(['so, so']), '{"so, so"}'],
    ['uuid', 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11', 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11'],
    ['interval', '90 minutes', '01:30:00'],
    ['text', new Date(0), '1970-01-01T00:00:00.000Z'],
    ['text', { a: [1] }, '{"a":[1]}'],
  ];

  it.each([{}, { key: ['id'] }])('writes each type of column exactly, with %o', async (options) => {
    const columns = values.map(([type], at) => `c${at} ${type}`);
    const { deliver, rows } = await tableRig(db, `id int, ${columns}, UNIQUE (id) INCLUDE (c0)`, options);
    await deliver([{ id: 1, ...Object.fromEntries(values.map(([, value], at) => [`c${at}`, value])) }]);
    expect(await rows(values.map((_, at) => `c${at}::text`).join())).toEqual([values.map(([, , text]) => text)]);
  });

  it('traces a deferred constraint, a policy and a NUL character to their rows', async () => {
    const columns = 'n int UNIQUE DEFERRABLE INITIALLY DEFERRED, note text';
    const { table, deliver, rows, refused } = await tableRig(db, columns, { onRefusedRow: 'set-aside' });
    await db.query(
      `ALTER TABLE ${table} ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY; CREATE POLICY small ON ${table} USING (n < 9)`,
    );
    await deliver([{ n: 1 }, { n: 1 }, { n: 9 }, { n: 2, note: 'a\0' }, { n: 3 }]);
    expect(await rows('n')).toEqual([[1], [3]]);
    expect((await refused()).map(({ record }) => record)).toEqual([
      '{"n":"1"}',
      '{"n":"9"}',
      '{"n":"2","note":"a\\u0000"}',
    ]);
  });

  it('refuses an unlogged table until it is logged', async () => {
    const { table, deliver, rows } = await tableRig(db, 'n int');
    await db.query(`ALTER TABLE ${table} SET UNLOGGED`);
    await expect(deliver([{ n: 1 }])).rejects.toThrow(/unlogged.*SET LOGGED/);
    await db.query(`ALTER TABLE ${table} SET LOGGED`);
    await deliver([{ n: 1 }]);
    expect(await rows()).toEqual([[1]]);
  });

  it('ends the open transaction of a writer that hangs, when its successor starts', async () => {
    const { jobs, sink, rows } = await tableRig(db, 'n int PRIMARY KEY');
    const old = await jobs.start(sink());
    await old.write([{ n: 1 }]);
    await old.checkpoint();
    await old.write([{ n: 2 }]);
    const from = await old.checkpoint();
    const read = jobs.storage.get.bind(jobs.storage);
    let wake;
    vi.spyOn(jobs.storage, 'get')
      .mockImplementationOnce(read)
      .mockImplementationOnce(
        (...args) =>
          new Promise((resolve) => {
            wake = () => resolve(read(...args));
          }),
      );
    const committing = old.commit(from);
    await waitFor('the writer to hang', () => wake);
    await jobs.start(sink(), { from });
    wake();
    await committing;
    expect(await rows()).toEqual([[1], [2]]);
  });
});
