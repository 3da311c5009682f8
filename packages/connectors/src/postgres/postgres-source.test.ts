import { join } from 'node:path';
import { fromPostgres, secret } from 'sangam';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { selfSigned } from '../../../../test/control/network-tools.ts';
import { scratchFolder } from '../../../../tools/command.ts';
import { startPostgres } from '../../../../tools/postgres.ts';
import { available } from '../../../../tools/services.ts';
import { waitFor } from '../../../../tools/wait.ts';
import { readSource } from '../../test-support/drivers.ts';
import { cancellationSuite, startPoller } from '../../test-support/sql/source-suite.ts';

// No result may depend on it.
process.env.TZ = 'Pacific/Chatham';

describe.skipIf(!available('postgres'))('fromPostgres', () => {
  const tls = available('openssl') ? selfSigned('IP:127.0.0.1') : undefined;
  let db;
  const read = (query: string, options = {}, context = {}) =>
    readSource(fromPostgres({ url: db.url, query, ...options }), context);

  beforeAll(async () => {
    db = await startPostgres({ tls });
    await db.query(`
      ALTER DATABASE test SET DateStyle = 'SQL, DMY'; ALTER DATABASE test SET bytea_output = 'escape';
      CREATE TYPE mood AS ENUM ('sad', 'so, so');
      CREATE TABLE kinds AS SELECT 7::int8 small, 9223372036854775807 big, 1.230 price, 0.1::float8 + 0.2 AS ratio, true is_on,
        date '2021-03-26' AS day, timestamp '2021-03-26 12:09:00.5' wall, timestamptz '2021-03-26 17:39:00.123456' instant,
        '{"id": 9007199254740993}'::jsonb doc, '\\x00ff'::bytea bytes, 'Zoë 😀' AS name, NULL::int AS nothing,
        '{{1,NULL},{3,9007199254740993}}'::int8[] grid, '{sad,"so, so"}'::mood[] moods,
        ARRAY[timestamptz '2021-03-26 12:09Z'] times, interval '90 minutes' span`);
  });

  it('reads each type of column exactly', async () => {
    expect((await read('SELECT * FROM kinds')).records).toEqual([
      [
        {
          small: 7,
          big: 9223372036854775807n,
          price: '1.230',
          ratio: 0.1 + 0.2,
          is_on: true,
          day: new Date('2021-03-26T00:00Z'),
          wall: new Date('2021-03-26T12:09:00.5Z'),
          instant: new Date('2021-03-26T12:09:00.123Z'),
          doc: { id: 9007199254740993n },
          bytes: new Uint8Array([0, 255]),
          name: 'Zoë 😀',
          nothing: null,
          grid: [
            [1, null],
            [3, 9007199254740993n],
          ],
          moods: ['sad', 'so, so'],
          times: [new Date('2021-03-26T12:09Z')],
          span: '01:30:00',
        },
      ],
    ]);
  });

  it("reads by the schema, and by the source's time zone", async () => {
    const schema = z.object({
      small: z.bigint(),
      big: z.string(),
      price: z.number(),
      is_on: z.boolean(),
      day: z.string(),
      wall: z.date(),
      instant: z.string(),
      nothing: z.number().optional(),
    });
    const time = { unit: 'ms', format: null, timeZone: 'Europe/Paris' };
    expect((await read('SELECT * FROM kinds', { schema }, { time })).records).toEqual([
      [
        {
          small: 7n,
          big: '9223372036854775807',
          price: 1.23,
          is_on: true,
          day: '2021-03-26',
          wall: new Date('2021-03-26T11:09:00.5Z'),
          instant: '2021-03-26T12:09:00.123456Z',
        },
      ],
    ]);
  });

  it.each(['infinity', '0044-03-15 BC'])(
    'makes a bad poll of the date %s, unless it is read as a string',
    async (day) => {
      const query = `SELECT date '${day}' AS day`;
      expect((await read(query)).bad).toMatchObject([{ reason: expect.stringMatching(/row 1.*day.*as a string/) }]);
      expect((await read(query, { schema: z.object({ day: z.string() }) })).records).toEqual([[{ day }]]);
    },
  );

  it('takes a password with any characters from the environment, and gives an empty result as an array', async () => {
    const password = 'p@ss/w%rd #?:é%41';
    vi.stubEnv('TEST_DB_PASSWORD', password);
    await db.query(`ALTER USER sangam PASSWORD '${password}'`);
    const reading = await read('SELECT 1 WHERE false', { password: secret('TEST_DB_PASSWORD') }).catch(
      (error) => error,
    );
    await db.query(`ALTER USER sangam PASSWORD '${db.password}'`);
    expect(reading).toMatchObject({ records: [[]] });
  });

  it.each([
    ['SELECT 1', { password: 'wrong-pw' }, /password authentication failed/],
    ['SELECT * FROM absent', {}, /"absent" does not exist/],
    ['SELECT 1; SELECT 2', {}, /multiple commands/],
    ['DELETE FROM kinds', {}, /not one that gives rows/],
    ['SELECT 1 AS a, 2 AS a', {}, /two columns named 'a'/],
    ['SELECT 1', { url: 'postgres://u@127.0.0.1:1/db?ssl-mode=REQUIRED' }, /'ssl-mode' is not supported. Use sslmode/],
    ["SELECT repeat('x', 1000000) FROM generate_series(1, 40)", {}, /limit of 32 MiB/],
  ])('fails for good on %s %#, and shows no password', async (query, options, message) => {
    const error = await read(query, options).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.code).toMatch(/SANGAM_(CONNECTOR|LIMIT)/);
    expect(error.stack).not.toMatch(/-pw/);
  });

  cancellationSuite(() => db, 'SELECT pg_sleep(600)', "SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'");

  it.skipIf(tls === undefined)("takes a trusted certificate only for the url's host", async () => {
    const trusted = `&sslrootcert=${join(scratchFolder({ ca: tls.cert }), 'ca')}`;
    const over = (host: string, mode: string) =>
      read('SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()', {
        url: `${db.url.replace('127.0.0.1', host)}?sslmode=${mode}`,
      });
    expect((await over('127.0.0.1', `verify-full${trusted}`)).records).toEqual([[{ ssl: true }]]);
    await expect(over('localhost', `verify-full${trusted}`)).rejects.toThrow(/does not match certificate/);
    await expect(over('localhost', `require${trusted}`)).rejects.toThrow(/does not match certificate/);
    await expect(over('127.0.0.1', 'verify-full')).rejects.toThrow(/self.signed/);
    expect((await over('localhost', 'no-verify')).records).toEqual([[{ ssl: true }]]);
  });

  it('rides out a server that dies in the middle of a query', async () => {
    await db.query('CREATE TABLE pause AS SELECT 600 AS seconds');
    const { driver, poll } = await startPoller(db, 'SELECT seconds FROM pause, pg_sleep(seconds)');
    const polling = poll();
    await waitFor(
      'the query',
      async () => (await db.query("SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'"))[0],
    );
    await db.query('UPDATE pause SET seconds = 0');
    await db.stop();
    await db.start();
    expect(await polling).toEqual([{ seconds: 0 }]);
    await driver.close();
  });
});
