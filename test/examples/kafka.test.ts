import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { sangam, startSangam } from '../../tools/command.ts';
import { startTestKafka } from '../../tools/kafka/test-client.ts';
import { startMariaDb } from '../../tools/mariadb.ts';
import { available } from '../../tools/services.ts';
import { waitFor } from '../../tools/wait.ts';

describe.skipIf(!available('java') || !available('kcat'))('the examples on Kafka', () => {
  let kafka;
  beforeAll(async () => {
    kafka = await startTestKafka();
  });
  afterAll(() => kafka?.close());

  const argsOf = (example, ...params) => [
    'run',
    `examples/${example}.ts`,
    ...[`brokers=${kafka.brokers}`, ...params].flatMap((param) => ['--param', param]),
  ];

  async function stop(job) {
    job.kill();
    const { code, stderr } = await job.exited;
    expect(code, stderr).toBe(0);
  }

  it('orders tells which of the generated orders were paid, up to the last', async () => {
    const generated = await sangam(argsOf('orders/generate', 'count=200', 'rate=1000'), { cwd: ROOT });
    expect(generated.code, generated.stderr).toBe(0);

    const job = await startSangam([...argsOf('orders/job'), '--checkpoint-interval', '500ms'], { cwd: ROOT });
    const read = () => kafka.readJson('paid-orders');
    await waitFor('a result for every order', async () => (await read()).length >= 200, {
      everyMs: 1000,
      details: job.stderr,
    });
    await stop(job);

    const expected = Array.from({ length: 200 }, (_, index) => `order-${index + 1} ${(index + 1) % 10 !== 0}`);
    expect((await read()).map(({ id, paid }) => `${id} ${paid}`).sort()).toEqual(expected.sort());
  });

  it('debezium follows inserts, updates and deletes, before and after its start', async () => {
    const topic = 'shop.public.customers';
    const lines = readFileSync(join(ROOT, 'examples/debezium/customers.tsv'), 'utf8').split('\n').slice(0, -1);
    const capture = (some) => {
      const messages = some.map((line) => line.split('\t'));
      const values = messages.map(([, value]) => value || null);
      return kafka.produce(topic, values, { keys: messages.map(([key]) => key) });
    };
    const order = (id, ...customerIds) =>
      kafka.produce(
        'shop-orders',
        customerIds.map((customerId) => ({ id, customerId })),
      );
    await Promise.all([kafka.createTopic(topic, 3), kafka.createTopic('shop-orders')]);
    // The rest changes a primary key, which Debezium writes as a delete, a tombstone and a create.
    await Promise.all([capture(lines.slice(0, 7)), order('early', 1, 2, 3, 4, 5)]);

    const flags = ['--parallelism', '2', '--checkpoint-interval', '500ms'];
    const job = await startSangam([...argsOf('debezium/job'), ...flags], { cwd: ROOT });
    const printed = async (id, count) => {
      const rows = () =>
        job
          .stdout()
          .split('\n')
          .slice(0, -1)
          .map((line) => JSON.parse(line))
          .filter((row) => row.id === id);
      await waitFor(`the ${id} orders`, () => rows().length === count, { details: job.stderr });
      return rows()
        .map(({ customerId, name, tier }) => `${customerId} ${name} ${tier}`)
        .sort();
    };
    expect(await printed('early', 5)).toEqual([
      '1 Asha gold',
      '2 Bruno gold',
      '3 null null',
      '4 Dara null',
      '5 null null',
    ]);

    await capture(lines.slice(7));
    const copy = () => kafka.readMessages('customers');
    await waitFor('the copy of every change', async () => (await copy()).length === lines.length, {
      details: job.stderr,
    });
    await order('late', 1, 5);
    expect(await printed('late', 2)).toEqual(['1 null null', '5 Asha gold']);
    await stop(job);
    expect(Object.fromEntries((await copy()).map(({ key, payload }) => [key, payload]))).toEqual({
      1: null,
      2: '{"id":2,"name":"Bruno","tier":"gold"}',
      3: null,
      4: '{"id":4,"name":"Dara","tier":null}',
      5: '{"id":5,"name":"Asha","tier":"gold"}',
    });
  });

  it.skipIf(!available('mariadb'))(
    'enrichment knows users from the first event on, and sees a changed row',
    async () => {
      const database = await startMariaDb();
      onTestFinished(() => database.stop());
      await database.query('CREATE TABLE users (id VARCHAR(20), name VARCHAR(50), age INT)');
      await database.query("INSERT INTO users VALUES ('u1', 'first', 30), ('u2', 'second', 40)");
      await kafka.createTopic('user-events');
      const login = (userId) => ({ userId, action: 'login' });
      await kafka.produce('user-events', [login('u1'), '{"userId":', login('u2'), login('u3')]);

      const env = { USERS_DATABASE_URL: database.url };
      const job = await startSangam([...argsOf('enrichment', 'every=200ms'), '--parallelism', '2'], { cwd: ROOT, env });
      const printed = (label) =>
        job
          .stdout()
          .split('\n')
          .slice(0, -1)
          .flatMap((line) => (line.startsWith(label) ? [JSON.parse(line.slice(label.length))] : []));

      await waitFor('the first events', () => printed('enriched>').length === 3 && printed('bad>').length === 1, {
        details: job.stderr,
      });
      expect(printed('enriched>')).toEqual([
        { ...login('u1'), name: 'first', age: 30 },
        { ...login('u2'), name: 'second', age: 40 },
        { ...login('u3'), name: null, age: null },
      ]);
      expect(printed('bad>')).toMatchObject([{ raw: '{"userId":', position: expect.stringContaining('offset 1') }]);

      await database.query("UPDATE users SET age = 31 WHERE id = 'u1'");
      await waitFor(
        'the new age',
        async () => {
          await kafka.produce('user-events', [login('u1')]);
          return printed('enriched>').at(-1).age === 31;
        },
        { everyMs: 200, details: job.stderr },
      );
      await stop(job);
    },
  );
});
