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
