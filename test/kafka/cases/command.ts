import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sangam, scratchFolder, startSangam } from '../../../tools/command.ts';
import { waitFor } from '../../../tools/wait.ts';
import { range, sorted } from '../support/follow.ts';
import { API } from '../support/proxy.ts';
import type { Rig } from '../support/rig.ts';

const jobFile = (body: string) => `
  import { defineJob, fromKafka, toKafka, tumbling } from 'sangam';
  import { z } from 'zod';
  export default defineJob('kafka', (job) => {
    const { brokers } = job.params;
    const schema = z.object({ id: z.string(), at: z.number() });
    const source = (topic, options) =>
      job.source(topic, fromKafka({ brokers, topic, schema, ...options }), { timestamp: (row) => row.at });
    ${body}
  });`;

export function commandCases(rig: Rig): void {
  const run = (...flags: string[]) => ['run', 'job.ts', '--param', `brokers=${rig.brokers}`, ...flags];

  describe('through the command', () => {
    it('fires windows over one partition at parallelism 4, with no option set', async () => {
      for (const topic of ['lone-left', 'lone-right']) {
        await rig.kafka.createTopic(topic);
        await rig.kafka.produce(topic, [...range(8).map((n) => ({ id: `${n}`, at: n })), { id: 'later', at: 5000 }]);
      }
      await rig.kafka.createTopic('lone-out');
      const cwd = scratchFolder({
        'job.ts': jobFile(`
          source('lone-left').join(source('lone-right')).where((l) => l.id).equalTo((r) => r.id).window(tumbling('1s'))
            .apply((l) => l.at).sink('out', toKafka({ brokers, topic: 'lone-out' }));`),
      });
      const command = await startSangam(run('--parallelism', '4', '--checkpoint-interval', '300ms'), { cwd });
      await waitFor('the window', async () => (await rig.kafka.readJson('lone-out')).length >= 8, {
        everyMs: 500,
        details: command.stderr,
      });
      command.kill('SIGINT');
      expect((await command.exited).code).toBe(0);
      expect(sorted(await rig.kafka.readJson('lone-out'))).toEqual(range(8));
    });

    it('joins the records that came while it was down with the rows that came before them', async () => {
      for (const topic of ['down-rows', 'down-records', 'down-out']) await rig.kafka.createTopic(topic);
      const cwd = scratchFolder({
        'job.ts': jobFile(`
          source('down-records').keyBy((record) => record.id)
            .tableJoin(source('down-rows').keyBy((row) => row.id).toTable(), 'left')
            .apply((_, row) => row?.at ?? -1).sink('out', toKafka({ brokers, topic: 'down-out' }));`),
      });
      const rowsOf = (ids: number[], at: number) => ids.map((n) => ({ id: `${n}`, at }));
      for (const [at, rows] of [1, 50_000].entries()) {
        await rig.kafka.produce('down-rows', rowsOf(range(rows).reverse(), at));
        await rig.kafka.produce('down-records', rowsOf([0], at));
        const command = await startSangam(run('--state-dir', 'state', '--checkpoint-interval', '300ms'), { cwd });
        await waitFor('the result', async () => (await rig.kafka.readJson('down-out')).length > at, {
          everyMs: 500,
          details: command.stderr,
        });
        command.kill('SIGINT');
        expect((await command.exited).code).toBe(0);
      }
      expect(await rig.kafka.readJson('down-out')).toEqual([0, 1]);
    });

    it('reads on in a partition that had reached stopAt, while delivery changes and changes back', async () => {
      const [input, added, output] = ['reopened', 'reopened-added', 'reopened-out'];
      for (const topic of [input, added, output]) await rig.kafka.createTopic(topic);
      const cwd = scratchFolder({
        'job.ts': jobFile(`
          const { stopAt, delivery, topics } = job.params;
          job.source('in', fromKafka({ brokers, topic: topics.split(','), ...(stopAt && { stopAt }) }))
            .sink('out', toKafka({ brokers, topic: '${output}', delivery }));
          source('${output}-idle').print();`),
      });
      await rig.kafka.createTopic(`${output}-idle`);
      const versions = [
        { to: input, params: [`topics=${input}`, 'stopAt=latest', 'delivery=exactly-once'] },
        { to: added, params: [`topics=${input},${added}`, 'stopAt=latest', 'delivery=at-least-once'] },
        { to: input, params: [`topics=${input},${added}`, 'delivery=exactly-once'] },
      ];
      for (const [n, { to, params }] of versions.entries()) {
        await rig.kafka.produce(to, [n]);
        const flags = [
          '--state-dir',
          'state',
          '--checkpoint-interval',
          '200ms',
          ...params.flatMap((p) => ['--param', p]),
        ];
        const command = await startSangam(run(...flags), { cwd });
        await waitFor(`row ${n}`, async () => (await rig.kafka.readJson(output)).length > n, {
          everyMs: 300,
          details: command.stderr,
        });
        command.kill('SIGINT');
        expect((await command.exited).code).toBe(0);
      }
      expect(await rig.kafka.readJson(output)).toEqual([0, 1, 2]);
    });

    it('joins keys that lie in different partitions, around garbage and a tombstone', async () => {
      await Promise.all([rig.kafka.createTopic('mixed-left', 2), rig.kafka.createTopic('mixed-right', 3)]);
      const [a, b] = [
        { id: 'a', at: 1 },
        { id: 'b', at: 2 },
      ];
      await rig.kafka.produce('mixed-left', [a, 'garbage', null, b], { partition: 1 });
      await rig.kafka.produce('mixed-right', [a], { partition: 0 });
      await rig.kafka.produce('mixed-right', [b], { partition: 2 });
      const cwd = scratchFolder({
        'job.ts': jobFile(`
          const [left, right] = ['mixed-left', 'mixed-right'].map((topic) => source(topic, { stopAt: 'latest' }));
          left.keyBy((l) => l.id).intervalJoin(right.keyBy((r) => r.id)).between(0, 0)
            .apply((l) => l.id).sink('out', toKafka({ brokers, topic: 'mixed-out' }));
          if (job.params.keep) left.badRecords().sink('bad', toKafka({ brokers, topic: 'mixed-bad' }));`),
      });

      const failed = await sangam(run(), { cwd });
      expect(failed).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('topic mixed-left, partition 1, offset 1'),
      });
      expect(failed.stderr).not.toMatch(/restart/i);

      const kept = await sangam(run('--parallelism', '2', '--param', 'keep=yes'), { cwd });
      expect(kept).toMatchObject({ code: 0, stderr: expect.stringContaining('1 bad, 1 tombstone') });
      expect((await rig.kafka.readJson('mixed-out')).sort()).toEqual(['a', 'b']);
      expect(await rig.kafka.readJson('mixed-bad')).toEqual([
        {
          raw: 'garbage',
          position: 'topic mixed-left, partition 1, offset 1',
          reason: expect.stringContaining('JSON'),
        },
      ]);
    });

    it.each([
      {
        when: 'midway',
        interval: '200ms',
        secondRestore: { code: 1, stderr: expect.stringContaining('would repeat rows') },
      },
      { when: 'at the end', interval: '1h', secondRestore: { code: 0 } },
    ])(
      'gives every row once after a kill between checkpoint and commit $when, a long outage, and two restores',
      async ({ interval, secondRestore }) => {
        const [input, output] = [`copy-${interval}`, `copied-${interval}`];
        await rig.kafka.createTopic(input);
        await rig.kafka.produce(
          input,
          range(300).map((at) => ({ id: 'payload', at })),
        );
        const cwd = scratchFolder({
          'job.ts': jobFile(`
            job.source('in', fromKafka({ brokers, topic: '${input}', stopAt: 'latest' }), { maxRate: 200 })
              .sink('out', toKafka({ brokers: '${rig.proxy.brokers}', topic: '${output}', transactionTimeout: '3s' }));`),
        });
        const resume = (directory) => run('--state-dir', directory, '--checkpoint-interval', interval);
        let hasSent = false;
        let isDown = false;
        rig.proxy.judge = (api, request) => {
          hasSent ||= api === API.produce && request.includes('payload');
          isDown ||= hasSent && api === API.endTxn;
          return isDown ? 'drop' : undefined;
        };
        const command = await startSangam(resume('state'), { cwd, detached: true });
        await waitFor('the first commit to be cut off', () => isDown, { details: command.stderr });
        process.kill(-command.pid, 'SIGKILL');
        await command.exited;
        await waitFor('the broker to abort the transaction', () =>
          rig.kafka.admin(async (admin) => Number((await admin.fetchTopicOffsets(output))[0].high) > 0),
        );
        expect(await rig.kafka.readJson(output)).toEqual([]);

        rig.proxy.reset();
        cpSync(join(cwd, 'state'), join(cwd, 'copy'), { recursive: true, filter: (path) => !path.endsWith('.sock') });
        expect(await sangam(resume('state'), { cwd })).toMatchObject({ code: 0 });
        expect(await sangam(resume('copy'), { cwd })).toMatchObject(secondRestore);
        expect((await rig.kafka.readJson(output)).map(({ at }) => at)).toEqual(range(300));
      },
    );
  });
}
