import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { systemClock } from '@sangam/base';
import fc from 'fast-check';
import { secret } from 'sangam';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { TestDatabase } from '../../../../tools/mariadb.ts';
import { waitFor } from '../../../../tools/wait.ts';
import { exactlyOnceContract, range } from '../commit/contract.ts';
import { SinkJobs } from '../sink-job.ts';
import { sinkJobs, tableRig, toDatabase } from './rig.ts';

export interface SuiteSetup {
  readonly system: 'mysql' | 'postgres';
  quote(name: string): string;
  /** Makes each insert into a table take this long, and gives SQL that counts those that are under way. */
  slowDown(table: string, seconds: string): Promise<string>;
}

const USERS = "id INT PRIMARY KEY, name VARCHAR(5), tier VARCHAR(9) DEFAULT 'basic'";
const BY_ID = { key: ['id'], isDelete: (record) => record.op === 'delete' };

const fixtureOf = (system: string) =>
  JSON.parse(readFileSync(new URL(`../../src/${system}/fixtures/version-1.json`, import.meta.url), 'utf8'));

/** What `toPostgres` and `toMySql` must both do. */
export function sqlSinkSuite(database: () => TestDatabase, { system, quote, slowDown }: SuiteSetup): void {
  const rig = (columns: string, options = {}) => tableRig(database(), columns, options);
  const query = (sql: string) => database().query(sql) as Promise<Record<string, unknown>[]>;

  let contracts = 0;
  exactlyOnceContract(
    () => {
      const table = `contract${++contracts}`;
      const { jobs } = sinkJobs((n) => ({ n }));
      const start = jobs.start.bind(jobs);
      const made = new Set();
      jobs.start = async (sink, options) => {
        if (!made.has(sink.table)) await query(`CREATE TABLE ${quote(sink.table)} (n INT)`);
        made.add(sink.table);
        return start(sink, options);
      };
      return {
        jobs,
        sink: (options = {}, suffix = '') =>
          toDatabase(database())({ url: database().url, table: table + suffix, ...options }),
        rows: async (suffix = '') =>
          (await query(`SELECT n FROM ${quote(table + suffix)} ORDER BY n`)).map(({ n }) => n),
        loseMarkers: async () => void (await query('DELETE FROM sangam_commits')),
      };
    },
    { 'marker table': { markerTable: 'other_commits' } },
  );

  describe('rows', () => {
    it('keeps text as text, in values and in names', async () => {
      const [table, key, column] = ['Odd "t`a.b?le $1', "it's ? $1", 'select\\ "a" `b` :c %s'];
      await query(`CREATE SCHEMA ${quote('my.schema')}`);
      if (system === 'mysql') await query("GRANT ALL ON `my.schema`.* TO sangam@'127.0.0.1'");
      const quoted = `${quote('my.schema')}.${quote(table)}`;
      await query(`CREATE TABLE ${quoted} (n INT, ${quote(key)} VARCHAR(99) UNIQUE, ${quote(column)} TEXT)`);
      const texts = ["O'Brien); --", '\\N', '\\.', '\\x41', 'a\tb\nc\r\\', '', 'NULL', '? $1', 'Zoë 😀', '"`'];
      const records = texts.map((text, n) => ({ n, [key]: text, [column]: text }));
      const name = `\`my.schema\`."${table.replaceAll('"', '""')}"`;
      const deliver = async (rows: object[], options = {}) =>
        (await sinkJobs().jobs.start(toDatabase(database())({ url: database().url, table: name, ...options }))).deliver(
          rows,
        );
      const rows = () => query(`SELECT * FROM ${quoted} ORDER BY n`);

      await deliver(records);
      expect(await rows()).toEqual(records);
      const changed = records.map((record) => ({ ...record, [column]: `${record[column]}!` }));
      await deliver(changed, { key: [key] });
      expect(await rows()).toEqual(changed);
      await deliver(records.slice(1), { key: [key], isDelete: () => true });
      expect(await rows()).toEqual(changed.slice(0, 1));
      expect(await query(`SELECT log_index FROM ${quote('my.schema')}.sangam_commits`)).toHaveLength(3);
    });

    it('tells null, undefined and a missing field apart', async () => {
      const records = [{ id: 1, tier: null }, { id: 2, tier: undefined }, { id: 3 }];
      const inserted = await rig(USERS);
      await inserted.deliver(records);
      expect((await inserted.rows('id, tier')).map(([, tier]) => tier)).toEqual([null, 'basic', 'basic']);

      const updated = await rig(USERS, BY_ID);
      await updated.deliver([1, 2, 3].map((id) => ({ id, name: 'kept', tier: 'gold' })));
      await updated.deliver(records);
      expect(await updated.rows()).toEqual([
        [1, 'kept', null],
        [2, 'kept', 'basic'],
        [3, 'kept', 'gold'],
      ]);
    });

    it('leaves what the changes of a batch would leave one by one', async () => {
      const { jobs, sink, rows } = await rig('a INT, b VARCHAR(5), x INT DEFAULT 7, y INT, PRIMARY KEY (b, a)', {
        ...BY_ID,
        key: ['a', 'b'],
      });
      const running = await jobs.start(sink());
      const value = fc.constantFrom(1, 2, 3, null, undefined);
      const change = fc.record(
        {
          a: fc.constantFrom(1, 1n, '01', 2),
          b: fc.constantFrom('p', 'q'),
          x: value,
          y: value,
          op: fc.constantFrom('put', 'put', 'delete'),
        },
        { requiredKeys: ['a', 'b'] },
      );
      const model = new Map();
      for (const changes of fc.sample(fc.array(change, { minLength: 1, maxLength: 25, size: 'max' }), {
        seed: 15,
        numRuns: 25,
      })) {
        for (const { a, b, op, ...given } of changes) {
          const id = `${Number(a)}${b}`;
          const { x = 7, y = null } = { ...model.get(id), ...given };
          if (op === 'delete') model.delete(id);
          else model.set(id, { x, y });
        }
        await running.deliver(changes);
        expect(new Map((await rows()).map(([a, b, x, y]) => [`${a}${b}`, { x, y }]))).toEqual(model);
      }
    });

    it('writes and deletes more rows than one statement or batch takes, by keys beyond 2^53', async () => {
      const { deliver, rows } = await rig('id BIGINT PRIMARY KEY', BY_ID);
      const ids = range(0, 9001).map((n) => 2n ** 62n + BigInt(n));
      await deliver(ids.map((id) => ({ id })));
      await deliver(ids.filter((_, at) => at % 3 === 0).map((id) => ({ id, op: 'delete' })));
      expect((await rows('CONCAT(id)')).flat()).toEqual(ids.filter((_, at) => at % 3 !== 0).map(String));
    });

    const zoneless = system === 'mysql' ? 'DATETIME' : 'TIMESTAMP';
    it.each([
      ['INT', 1.5, /takes a whole number/],
      ['INT', '1.5', /takes a whole number/],
      ['BIGINT', 2 ** 60, /needs a bigint/],
      ['DECIMAL(5, 2)', '1.005', /keeps 2 digits/],
      ['DECIMAL(5, 2)', '1e-3', /keeps 2 digits/],
      ['DATE', new Date('2021-03-26T00:00+09:00'), /depends on the zone/],
      ['DATE', '01/02/2021', /ISO 8601/],
      ['DATE', '2021-02-30', /ISO 8601/],
      [zoneless, 20210326, /new Date\(value\)/],
      [zoneless, new Date(Number.NaN), /takes a Date/],
      ['TIME', 5000, /takes a string/],
      ['TEXT', 'a\ud83d', /surrogate/],
      ['TEXT', new Uint8Array(1), /not bytes/],
      ['JSON', { mean: [Number.NaN] }, /NaN/],
    ])('refuses for %s the value %o, before a checkpoint holds it', async (type, v, reason) => {
      const { jobs, sink } = await rig(`v ${type}`);
      const writing = (await jobs.start(sink())).write([{ v }]);
      await expect(writing).rejects.toThrow(reason);
      await expect(writing).rejects.toThrow(/sink 'out' cannot write \{ v: .* Its 'v' is/);
    });

    it.each([
      [{ id: 1, nmae: 'x' }, {}, /no column 'nmae', only id, name, tier, twice/],
      [{ id: 1, twice: 2 }, {}, /'twice' is generated/],
      [[1, 2], {}, /must be an object/],
      [{}, {}, /no value for any column/],
      [{ id: null }, BY_ID, /no 'id' for the key/],
      [{ id: 1 }, { ...BY_ID, isDelete: async () => false }, /isDelete.*cannot be async/],
      [{ id: 1 }, { ...BY_ID, isDelete: (record) => record.a.b }, /isDelete.*given \{ id: 1 \}, threw/],
    ])('refuses the record %o', async (record, options, message) => {
      const { deliver } = await rig(`${USERS}, twice INT GENERATED ALWAYS AS (2 * id) STORED`, options);
      await expect(deliver([record])).rejects.toThrow(message);
    });

    it('never rounds a key', async () => {
      const { deliver } = await rig(`at ${zoneless}(0), price DECIMAL(5, 2), UNIQUE (at, price)`, {
        key: ['at', 'price'],
      });
      await deliver([{ at: new Date(10_000), price: 0.25 }]);
      await expect(deliver([{ at: new Date(10_500), price: 1 }])).rejects.toThrow(/0 digits of a second/);
      await expect(deliver([{ at: new Date(10_000), price: 0.251 }])).rejects.toThrow(/2 digits after/);
    });
  });

  describe('a row that the table refuses', () => {
    const records = range(0, 40).map((id) => ({ id, name: id === 17 ? 'too long' : 'fine' }));

    async function stuck(options = {}) {
      const table = await rig(USERS, options);
      const running = await table.jobs.start(table.sink());
      await running.write(records);
      const from = await running.checkpoint();
      const refusal = {
        code: 'SANGAM_CONNECTOR',
        message: expect.stringMatching(/refuses the row \{"id":"17","name":"too long"\}: .*too long.*onRefusedRow/),
      };
      await expect(running.commit(from)).rejects.toMatchObject(refusal);
      await expect(table.jobs.start(table.sink(), { from })).rejects.toMatchObject(refusal);
      expect(await table.rows()).toEqual([]);
      return { ...table, from };
    }

    it('is named, and written with all the others once the table is changed', async () => {
      const { table, jobs, sink, from, rows } = await stuck();
      await query(`ALTER TABLE ${table} ${system === 'mysql' ? 'MODIFY name' : 'ALTER name TYPE'} TEXT`);
      await jobs.start(sink(), { from });
      expect(await rows('id, name')).toEqual(records.map(Object.values));
    });

    it.each([{}, BY_ID])('is set aside once, and the others written, with %o', async (options) => {
      const { jobs, sink, from, rows, refused, warnings } = await stuck(options);
      await jobs.start(sink({ onRefusedRow: 'set-aside' }), { from });
      await jobs.start(sink({ onRefusedRow: 'set-aside' }), { from });
      expect((await rows('id')).flat()).toEqual(range(0, 40).filter((id) => id !== 17));
      expect(await refused()).toEqual([
        { record: '{"id":"17","name":"too long"}', reason: expect.stringMatching(/too long/) },
      ]);
      expect(warnings).toEqual([expect.stringMatching(/set 1 row aside in sangam_refused_rows.*"17"/)]);
    });

    it("takes neither its key's earlier change with it, nor another key's row", async () => {
      const columns = 'id INT PRIMARY KEY, email VARCHAR(5) NOT NULL UNIQUE';
      const { deliver, rows, refused } = await rig(columns, { ...BY_ID, onRefusedRow: 'set-aside' });
      const changes = [
        [1, 'a'],
        [2, 'b'],
        [1, 'too long'],
        [3, 'b'],
        [4, null],
        [4.5, 'c'],
        [5, 'e'],
      ];
      await deliver(changes.map(([id, email]) => ({ id, email })));
      expect(await rows()).toEqual([
        [1, 'a'],
        [2, 'b'],
        [5, 'e'],
      ]);
      expect(await refused()).toHaveLength(4);
      expect(await refused()).toContainEqual({
        record: '{"id":"3","email":"b"}',
        reason: expect.stringMatching(/unique/),
      });
      expect(await refused()).toContainEqual({
        record: '{"id":4.5,"email":"c"}',
        reason: expect.stringMatching(/whole number/),
      });

      await deliver(
        [
          [1, 'swap'],
          [2, 'a'],
          [1, 'b'],
        ].map(([id, email]) => ({ id, email })),
      );
      expect(await rows()).toEqual([
        [1, 'b'],
        [2, 'a'],
        [5, 'e'],
      ]);
    });

    it('waits for a column that was dropped after its checkpoint', async () => {
      const { table, jobs, sink, rows } = await rig(USERS, { onRefusedRow: 'set-aside' });
      const running = await jobs.start(sink());
      await running.write([{ id: 1, name: 'a' }]);
      const from = await running.checkpoint();
      await query(`ALTER TABLE ${table} DROP name`);
      await expect(running.commit(from)).rejects.toThrow(/lost the column 'name'.*Add it again/);
      await query(`ALTER TABLE ${table} ADD name TEXT`);
      await jobs.start(sink(), { from });
      expect(await rows('id, name')).toEqual([[1, 'a']]);
    });
  });

  describe('setting out', () => {
    it.each([
      [{ table: 'absent' }, /table absent does not exist/],
      [{ key: ['name'] }, /no primary key or unique index on just \(name\)/],
      [{ key: ['id', 'name'] }, /no primary key or unique index/],
      [{ key: ['di'] }, /no column 'di' for the key/],
      [{ password: 'wrong-pw' }, /Access denied|password authentication failed/],
      [{ url: secret('TEST_UNSET') }, /TEST_UNSET.*is not set/],
      [{ url: secret('TEST_BAD_URL') }, /url must look like/],
      [{ markerTable: 'nowhere.commits' }, /cannot be created.*CREATE TABLE/],
    ])('fails for good with %o, and shows no password', async (options, message) => {
      vi.stubEnv('TEST_BAD_URL', `${system}://user:12/bad-pw@127.0.0.1/test`);
      const { jobs, sink } = await rig(USERS);
      const error = await jobs.start(sink(options)).catch((thrown) => thrown);
      expect(error.message).toMatch(message);
      expect(error.code).toMatch(/SANGAM_(CONNECTOR|INVALID_JOB)/);
      expect(`${error.stack} ${sink(options).label}`).not.toMatch(/-pw/);
    });

    it('gives up on a server that has never answered', async () => {
      const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
      onTestFinished(() => void server.close());
      await once(server, 'listening');
      let nowMs = 0;
      const jobs = new SinkJobs(undefined, { ...systemClock, elapsedMs: () => (nowMs += 2000) });
      const url = `${system}://user@127.0.0.1:${server.address().port}/test`;
      await expect(jobs.start(toDatabase(database())({ url, table: 't' }))).rejects.toMatchObject({
        code: 'SANGAM_CONNECTOR',
        message: expect.stringContaining('Check the url'),
      });
    });

    it('refuses a view', async () => {
      const { table, deliver } = await rig(USERS);
      await query(`CREATE VIEW a_view AS SELECT * FROM ${table}`);
      await expect(deliver([], { table: 'a_view' })).rejects.toThrow(/is a view/);
    });
  });

  it('notices commits that the database has lost, and redoes those that a checkpoint still holds', async () => {
    const { table, jobs, sink, rows } = await rig('n INT');
    const running = await jobs.start(sink());
    await running.deliver([{ n: 1 }]);
    const ofTable = `WHERE name LIKE '%:${table}:out'`;
    const [{ marker }] = await query(`SELECT marker FROM sangam_commits ${ofTable}`);
    const holdsTheLost = await running.deliver([{ n: 2 }]);
    await query(`DELETE FROM ${table} WHERE n = 2; UPDATE sangam_commits SET marker = '${marker}' ${ofTable}`);

    await running.write([{ n: 3 }]);
    const from = await running.checkpoint();
    await expect(running.commit(from)).rejects.toMatchObject({ code: 'SANGAM_FENCED' });
    await expect(jobs.start(sink(), { from })).rejects.toThrow(/older than this checkpoint.*--allow-replay/);
    await jobs.start(sink(), { from: holdsTheLost });
    expect(await rows()).toEqual([[1], [2]]);
  });

  describe('an interrupted transaction', () => {
    it('is rolled back when the next chunk cannot be read', async () => {
      const { jobs, sink, rows } = await rig('n INT');
      const running = await jobs.start(sink());
      await running.write([{ n: 1 }]);
      await running.checkpoint();
      await running.write([{ n: 2 }]);
      const from = await running.checkpoint();
      const read = jobs.storage.get.bind(jobs.storage);
      const outage = Object.assign(new Error('The storage is away.'), { code: 'SANGAM_UNAVAILABLE' });
      const reads = vi.spyOn(jobs.storage, 'get').mockImplementationOnce(read).mockRejectedValueOnce(outage);
      await running.commit(from);
      expect(reads).toHaveBeenCalledTimes(4);
      expect(await rows()).toEqual([[1], [2]]);
    });

    it('is cancelled on the server at its timeout and when the sink closes, and is written once', async () => {
      const { table, jobs, sink, rows } = await rig('n INT');
      await query(`CREATE TABLE ${table}_pause (seconds INT); INSERT INTO ${table}_pause VALUES (600)`);
      const underWay = await slowDown(table, `(SELECT seconds FROM ${table}_pause)`);
      const sleepers = async () => (await query(underWay)).map(({ id }) => id);

      const patient = await jobs.start(sink({ timeout: '1h' }));
      await patient.write([{ n: 1 }]);
      const from = await patient.checkpoint();
      const committing = patient.commit(from).catch(() => 'ended');
      await waitFor('the insert', async () => (await sleepers()).length === 1);
      await patient.close();
      expect(await committing).toBe('ended');
      await waitFor('the insert to end', async () => (await sleepers()).length === 0);

      const recovering = jobs.start(sink({ timeout: '500ms' }), { from });
      const first = await waitFor('a try', async () => (await sleepers())[0]);
      await waitFor('another in its place', async () => (await sleepers()).some((id) => id !== first));
      await query(`UPDATE ${table}_pause SET seconds = 0`);
      await recovering;
      expect([await rows(), await sleepers()]).toEqual([[[1]], []]);
    });
  });

  describe('what version 1 stored', () => {
    // Never to be changed: a job that has committed its first checkpoint, and owes its second.
    async function restore(stored) {
      const { jobs } = sinkJobs();
      for (const [name, base64] of Object.entries(stored.files))
        jobs.storage.files.set(name, Buffer.from(base64, 'base64'));
      const sink = toDatabase(database())({ url: database().url, table: 'fixture.owed', key: ['id'] });
      await jobs.start(sink, { from: stored.checkpoint });
    }

    it('is restored, and just what is owed is committed', async () => {
      const stored = fixtureOf(system);
      await query(stored.dump.join('; '));
      await restore(stored);
      expect(await query('SELECT * FROM fixture.owed ORDER BY id')).toEqual([
        { id: 1, name: 'a\tb\\', tier: 'basic', photo: Buffer.from([0, 255]) },
        { id: 3, name: null, tier: 'basic', photo: null },
      ]);
      expect(await query('SELECT record FROM fixture.sangam_refused_rows')).toEqual([{ record: '{"id":4.5}' }]);
    });

    it("is refused if it is the other database's", async () => {
      const other = fixtureOf(system === 'mysql' ? 'postgres' : 'mysql');
      await expect(restore(other)).rejects.toMatchObject({ code: 'SANGAM_INCOMPATIBLE_STATE' });
    });
  });
}
