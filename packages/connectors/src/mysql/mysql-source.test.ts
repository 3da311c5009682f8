import { systemClock } from '@sangam/base';
import { type FromMySqlOptions, fromMySql, secret } from 'sangam';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { selfSigned } from '../../../../test/control/network-tools.ts';
import { scratchFolder } from '../../../../tools/command.ts';
import { MYSQLD, startMariaDb, type TestDatabase } from '../../../../tools/mariadb.ts';
import { available } from '../../../../tools/services.ts';
import { waitFor } from '../../../../tools/wait.ts';
import { readSource } from '../../test-support/drivers.ts';
import { cancellationSuite, startPoller } from '../../test-support/sql/source-suite.ts';

// No result may depend on it.
process.env.TZ = 'Pacific/Chatham';

describe.skipIf(!available('mariadb'))('fromMySql', () => {
  const tls = available('openssl') ? selfSigned('IP:127.0.0.1') : undefined;
  let db: TestDatabase;
  const read = (query: string, options: Partial<FromMySqlOptions> = {}, context = {}) =>
    readSource(fromMySql({ url: db.url, query, ...options }), context);

  const poller = (query: string) => startPoller(db, query);

  beforeAll(async () => {
    db = await startMariaDb({ tls });
    await db.query(`
      SET sql_mode = '';
      CREATE TABLE digits (d INT); INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
      CREATE TABLE kinds (small BIGINT, big BIGINT UNSIGNED, price DECIMAL(9, 3), is_on BOOLEAN, bits BIT(9), day DATE,
        wall DATETIME(3), instant TIMESTAMP, zero DATE, doc JSON, bytes VARBINARY(4), name TEXT, nothing INT);
      INSERT INTO kinds VALUES (7, 18446744073709551615, 1.234, 1, 257, '2021-03-26', '2021-03-26 12:09:00.5',
        '2021-03-26 17:39:00', '0000-00-00', '{"id": 9007199254740993}', 0x00ff, 'Zoë 😀', NULL);
      CREATE TABLE users (id INT PRIMARY KEY); INSERT INTO users VALUES (1)`);
  });

  it('reads each type of column exactly, once', async () => {
    const { records, steps } = await read('SELECT * FROM kinds');
    expect(records).toEqual([
      [
        {
          small: 7,
          big: 18446744073709551615n,
          price: '1.234',
          is_on: 1,
          bits: 257,
          day: new Date('2021-03-26T00:00Z'),
          wall: new Date('2021-03-26T12:09:00.5Z'),
          instant: new Date('2021-03-26T12:09Z'),
          zero: null,
          doc: { id: 9007199254740993n },
          bytes: new Uint8Array([0, 255]),
          name: 'Zoë 😀',
          nothing: null,
        },
      ],
    ]);
    const again = await readSource(fromMySql({ url: db.url, query: 'SELECT 1' }), {}, [steps[0].after]);
    expect(again.records).toEqual([]);
  });

  it("reads by the schema of a row or of the result, and by the source's time zone", async () => {
    const row = z.object({
      small: z.bigint(),
      big: z.string(),
      price: z.number(),
      is_on: z.boolean(),
      day: z.string(),
      wall: z.date(),
      instant: z.string(),
      nothing: z.number().optional(),
    });
    for (const schema of [row, z.array(row)]) {
      const time = { unit: 'ms', format: null, timeZone: 'Europe/Paris' };
      expect((await read('SELECT * FROM kinds', { schema }, { time })).records).toEqual([
        [
          {
            small: 7n,
            big: '18446744073709551615',
            price: 1.234,
            is_on: true,
            day: '2021-03-26',
            wall: new Date('2021-03-26T11:09:00.5Z'),
            instant: '2021-03-26T12:09:00Z',
          },
        ],
      ]);
    }
  });

  it('gives an empty result as an empty array, and a wrong row as a bad poll', async () => {
    expect((await read('SELECT * FROM users WHERE id < 0')).records).toEqual([[]]);
    const { bad } = await read('SELECT 1 AS n UNION SELECT -2', { schema: z.object({ n: z.number().min(0) }) });
    expect(bad).toMatchObject([{ raw: '[{"n":1},{"n":-2}]', reason: expect.stringMatching(/row 2.*'n' is -2/) }]);
  });

  it('takes the URL or the password from the environment', async () => {
    vi.stubEnv('TEST_DB_URL', db.url).stubEnv('TEST_DB_PASSWORD', db.password);
    const byPassword = { url: db.url.replace(`:${db.password}`, ''), password: secret('TEST_DB_PASSWORD') };
    for (const options of [{ url: secret('TEST_DB_URL') }, byPassword]) {
      expect((await read('SELECT 1 AS n', options)).records).toEqual([[{ n: 1 }]]);
    }
  });

  it.each([
    ['SELECT 1', { password: 'wrong-pw' }, /Access denied/],
    ['SELECT 1', { password: secret('TEST_UNSET') }, /TEST_UNSET.*is not set/],
    ['SELECT * FROM absent', {}, /test.absent' doesn't exist/],
    ['SELEC 1', {}, /SQL syntax/],
    ['DO 1', {}, /not one that gives rows/],
    ['SELECT 1 AS a, 2 AS a', {}, /two columns named 'a'/],
    ["SELECT REPEAT('x', 1000000) FROM digits a, digits b LIMIT 40", {}, /limit of 32 MiB/],
  ])('fails for good on %s %#, and shows no password', async (query, options, message) => {
    const error = await read(query, options).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect(error.code).toMatch(/SANGAM_(CONNECTOR|LIMIT)/);
    expect(error.stack).not.toMatch(/-pw/);
  });

  // Unlike SLEEP, it does not look whether its client is still there.
  const slow = `SELECT MAX(SHA2(CONCAT(a.d, RAND()), 512)) FROM ${[...'abcdefghij'].map((name) => `digits ${name}`)}`;
  cancellationSuite(() => db, slow, "SELECT id FROM information_schema.processlist WHERE info LIKE 'SELECT MAX(SHA2%'");

  describe.skipIf(!available('openssl'))('over TLS', () => {
    const over = (host: string, ssl: object) => ({
      url: `${db.url.replace('127.0.0.1', host)}?ssl=${encodeURIComponent(JSON.stringify(ssl))}`,
    });
    const cipher = async (options) => (await read("SHOW STATUS LIKE 'Ssl_cipher'", options)).records[0][0].Value;

    it("takes a trusted certificate only for the url's host", async () => {
      const trusting = { rejectUnauthorized: true, ca: tls.cert };
      expect(await cipher(over('127.0.0.1', trusting))).toMatch(/AES|CHACHA/);
      await expect(cipher(over('localhost', trusting))).rejects.toThrow(/for another host.*"verifyIdentity":false/);
      expect(await cipher(over('localhost', { ...trusting, verifyIdentity: false }))).toMatch(/AES|CHACHA/);
      await expect(cipher(over('127.0.0.1', { rejectUnauthorized: true }))).rejects.toThrow(/self.signed/);
      expect(await cipher(over('localhost', { rejectUnauthorized: false }))).toMatch(/AES|CHACHA/);
    });

    const asking = (host: string, query: string) => {
      const folder = scratchFolder({ ...tls });
      const parameters = query.replaceAll('CA.pem', `${folder}/cert`).replace('KEY.pem', `${folder}/key`);
      return cipher({ url: `${db.url.replace('127.0.0.1', host)}?${parameters}` });
    };

    it.each([
      ['localhost', 'ssl-mode=REQUIRED'],
      ['localhost', 'sslmode=require'],
      ['localhost', 'sslMode=PREFERRED'],
      ['localhost', 'useSSL=true&verifyServerCertificate=false'],
      ['localhost', 'tls=skip-verify'],
      ['localhost', 'ssl-mode=REQUIRED&ssl={"rejectUnauthorized":false}'],
      ['localhost', 'ssl-mode=VERIFY_CA&ssl-ca=CA.pem'],
      ['127.0.0.1', 'ssl_mode=VERIFY_IDENTITY&ssl_ca=CA.pem'],
    ])('encrypts for %s?%s', async (host, query) => {
      expect(await asking(host, query)).toMatch(/AES|CHACHA/);
    });

    it('signs in with a client certificate', async ({ onTestFinished }) => {
      await db.query("ALTER USER sangam@'127.0.0.1' REQUIRE X509");
      onTestFinished(async () => void (await db.query("ALTER USER sangam@'127.0.0.1' REQUIRE NONE")));
      await expect(asking('127.0.0.1', 'ssl-ca=CA.pem')).rejects.toThrow('Access denied');
      expect(await asking('127.0.0.1', 'ssl-ca=CA.pem&ssl-cert=CA.pem&ssl-key=KEY.pem')).toMatch(/AES|CHACHA/);
    });

    it.each(MYSQLD ? ['ssl-mode=REQUIRED', 'allowPublicKeyRetrieval=true'] : [])(
      "names %s as a cure for MySQL's default sign-in without TLS",
      async (cure) => {
        await db.query(
          `DROP USER IF EXISTS usual; CREATE USER usual IDENTIFIED BY '${db.password}'; GRANT SELECT ON test.* TO usual`,
        );
        const url = db.url.replace('sangam:', 'usual:');
        await expect(read('SELECT 1', { url })).rejects.toThrow(cure);
        expect((await read('SELECT 1 AS n', { url: `${url}?${cure}` })).records).toEqual([[{ n: 1 }]]);
      },
    );

    it.each(['ssl-mode=DISABLED', 'useSSL=false', 'ssl=false'])('stays in the clear for %s', async (query) => {
      expect(await asking('127.0.0.1', query)).toBe('');
    });

    it.each([
      ['ssl-mode=VERIFY_CA', /self.signed/],
      ['ssl=true', /self.signed/],
      ['sslaccept=strict', /self.signed/],
      ['ssl-mode=VERIFY_IDENTITY&ssl-ca=CA.pem', /for another host.*ssl-mode=VERIFY_CA/],
      ['ssl-ca=CA.pem', /for another host/],
      ['ssl-mode=yes', /'ssl-mode' has a value that is not known.*VERIFY_IDENTITY/],
      ['ssl-crl=list.pem', /'ssl-crl' is not supported/],
      ['trustCertificateKeyStorePassword=store-pw', /^(?!.*store-pw).*is not supported/],
      ['ssl-ca=missing.pem', /'ssl-ca' names a file that cannot be read.*missing.pem/],
      ['sslcert=CA.pem', /goes with 'ssl-key'/],
      ['ssl-mode=VERIFY_CA&ssl={"rejectUnauthorized":false}', /cannot be combined with ssl-mode/],
    ])('does not connect for %s', async (query, message) => {
      await expect(asking('localhost', query)).rejects.toThrow(message);
    });
  });

  it('rides out a killed server, but gives up on one that it has never reached', async () => {
    const { driver, warnings, poll } = await poller('SELECT id, SLEEP(0.2) AS slept FROM users');
    expect(await poll()).toMatchObject([{ id: 1 }]);
    await db.query('UPDATE users SET id = 2');
    await db.stop();
    const polling = poll();
    await waitFor('a warning', () => warnings.length > 0);

    let nowMs = 0;
    const clock = { ...systemClock, elapsedMs: () => (nowMs += 4000) };
    await expect(read('SELECT 1', {}, { clock })).rejects.toThrow(/ECONNREFUSED.*server is running/);

    await db.start();
    expect(await polling).toMatchObject([{ id: 2 }]);
    await driver.close();
  });

  it('tries again when its connection is killed in the middle of a query', async () => {
    await db.query('CREATE TABLE pause (seconds INT); INSERT INTO pause VALUES (60)');
    const { driver, warnings, poll } = await poller('SELECT seconds, SLEEP(seconds) AS slept FROM pause');
    const polling = poll();
    const sleeping =
      "SELECT id FROM information_schema.processlist WHERE info LIKE 'SELECT seconds%' AND state = 'User sleep'";
    const { id } = await waitFor('the query', async () => ((await db.query(sleeping)) as { id: number }[])[0]);
    await db.query(`UPDATE pause SET seconds = 0; KILL ${id}`);
    expect(await polling).toEqual([{ seconds: 0, slept: 0 }]);
    expect(warnings).toHaveLength(1);
    await driver.close();
  });
});
