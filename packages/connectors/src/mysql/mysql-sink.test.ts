import { beforeAll, describe, expect, it } from 'vitest';
import { MYSQLD, startMariaDb } from '../../../../tools/mariadb.ts';
import { available } from '../../../../tools/services.ts';
import { tableRig } from '../../test-support/sql/rig.ts';
import { sqlSinkSuite } from '../../test-support/sql/sink-suite.ts';

// No result may depend on it.
process.env.TZ = 'Pacific/Chatham';

describe.skipIf(!available('mariadb'))('toMySql', () => {
  let db;
  beforeAll(async () => {
    db = await startMariaDb();
    // The settings under which a server is most ready to store something other than it was given.
    await db.query(`
      SET GLOBAL sql_mode = 'NO_BACKSLASH_ESCAPES${MYSQLD ? '' : ',EMPTY_STRING_IS_NULL'}', GLOBAL max_allowed_packet = 1048576,
        GLOBAL innodb_flush_log_at_trx_commit = 0;
      GRANT ALL ON fixture.* TO sangam@'127.0.0.1'`);
  });

  sqlSinkSuite(() => db, {
    system: 'mysql',
    quote: (name) => `\`${name.replaceAll('`', '``')}\``,
    async slowDown(table, seconds) {
      await db.query(
        `CREATE TRIGGER slow BEFORE INSERT ON ${table} FOR EACH ROW BEGIN DECLARE s INT DEFAULT ${seconds}; DO SLEEP(s); END`,
      );
      return "SELECT id FROM information_schema.processlist WHERE state = 'User sleep'";
    },
  });

  it('takes a server without TLS only where TLS is merely preferred', async () => {
    const { jobs, sink } = await tableRig(db, 'id INT');
    await expect(jobs.start(sink({ url: `${db.url}?ssl-mode=REQUIRED` }))).rejects.toThrow('does not support secure');
    await expect(jobs.start(sink({ url: `${db.url}?ssl-mode=PREFERRED` }))).resolves.toBeDefined();
  });

  const values = [
    ['BIGINT UNSIGNED', 2n ** 64n - 1n, '18446744073709551615'],
    ['DECIMAL(30, 9)', '12345678901234567890.123456789', '12345678901234567890.123456789'],
    ['DECIMAL(9, 2)', 0.1 + 0.2, '0.30'],
    ['DOUBLE', 0.1 + 0.2, '0.30000000000000004'],
    ['BOOLEAN', true, '1'],
    ['BIT(9)', 257, '257', '? + 0'],
    ['BIT(1)', false, '0', '? + 0'],
    ['TIMESTAMP(3) NULL', new Date('2021-03-26T12:09:00.5Z'), '2021-03-26 17:39:00.500'],
    ['DATETIME', new Date('2021-03-26T12:09Z'), '2021-03-26 12:09:00'],
    ['DATETIME(6)', '2021-03-26T01:09:00.123456+02:00', '2021-03-25 23:09:00.123456'],
    ['DATE', '2021-03-26', '2021-03-26'],
    ['JSON', { id: 2n ** 53n + 1n, text: '😀\n' }, '{"id":9007199254740993,"text":"😀\\n"}', "REPLACE(?, ' ', '')"],
    ['JSON', '12', '"12"'],
    ['LONGTEXT', '12', '12'],
    ['VARBINARY(4)', new Uint8Array([9, 0, 92, 255]).subarray(1), '005CFF', 'HEX(?)'],
    ["ENUM('2', '1')", 1, '1'],
    ['TIME', '12:09:00', '12:09:00'],
  ];

  it.each([{}, { key: ['id'] }])('writes each type of column exactly, with %o', async (options) => {
    const columns = values.map(([type], at) => `c${at} ${type}`);
    const { deliver, rows } = await tableRig(db, `ID INT AUTO_INCREMENT PRIMARY KEY, ${columns}`, options);
    const record = { id: 0, ...Object.fromEntries(values.map(([, value], at) => [`c${at}`, value])) };
    await deliver([record], { url: `${db.url}?charset=latin1` });
    const texts = values.map(([, , , form = '?'], at) => `CAST(${form.replace('?', `c${at}`)} AS CHAR) AS t${at}`);
    expect(await rows(`id, ${texts}`)).toEqual([[0, ...values.map(([, , text]) => text)]]);
  });

  it('stores no other value in place of one that does not fit, though the server would', async () => {
    const columns =
      "n TINYINT NOT NULL, mood ENUM('sad', 'glad'), latin TEXT CHARSET latin1, ratio DOUBLE, at TIMESTAMP NOT NULL DEFAULT NOW()";
    const { deliver, rows, refused } = await tableRig(db, columns, { onRefusedRow: 'set-aside' });
    const wrong = [
      { n: 300 },
      { n: null },
      { n: undefined },
      { mood: 'mad' },
      { mood: 2 },
      { latin: '😀' },
      { ratio: Number.NaN },
      { ratio: '1,5' },
      { at: null },
    ];
    await deliver([...wrong, {}].map((fields) => ({ n: 1, mood: 'sad', ...fields })));
    expect(await rows('n, mood')).toEqual([[1, 'sad']]);
    expect(await refused()).toHaveLength(wrong.length);
  });

  it("keeps the order of keys that the table's collation takes for one", async () => {
    const options = { key: ['name'], isDelete: ({ n }) => n === 0 };
    const { deliver, rows } = await tableRig(
      db,
      'name VARCHAR(9) COLLATE utf8mb4_general_ci PRIMARY KEY, n INT',
      options,
    );
    const changes = [
      ['Zoë', 1],
      ['zoe ', 0],
      ['Bob', 1],
      ['bob', 2],
      ['Bob', 3],
    ];
    await deliver(changes.map(([name, n]) => ({ name, n })));
    expect(await rows()).toEqual([['Bob', 3]]);
  });

  it("keeps statements within the server's packet size, and sets aside a row that is beyond it", async () => {
    const { deliver, rows, refused } = await tableRig(db, 'text LONGTEXT', { onRefusedRow: 'set-aside' });
    await deliver([200_000, 200_001, 200_002, 400_000].map((length) => ({ text: '€'.repeat(length) })));
    expect((await rows('CHAR_LENGTH(text)')).flat()).toEqual([200_000, 200_001, 200_002]);
    expect(await refused()).toMatchObject([{ reason: expect.stringMatching(/max_allowed_packet.*Only the first/) }]);
  });

  it('refuses an engine without transactions, also one that comes later, until it is changed', async () => {
    const { table, jobs, sink, rows } = await tableRig(db, 'n INT');
    const running = await jobs.start(sink());
    await db.query(`ALTER TABLE ${table} ENGINE = MyISAM`);
    await expect(jobs.start(sink())).rejects.toThrow(/MyISAM, which has no transactions.*ENGINE=InnoDB/);
    await running.write([{ n: 1 }]);
    const from = await running.checkpoint();
    await expect(running.commit(from)).rejects.toThrow(/no transactions/);
    await db.query(`ALTER TABLE ${table} ENGINE = InnoDB`);
    await jobs.start(sink(), { from });
    expect(await rows()).toEqual([[1]]);
  });
});
