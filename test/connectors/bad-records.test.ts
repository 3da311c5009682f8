import { describe, expect, it } from 'vitest';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { partLines } from '../support/parts.ts';

const INPUT = [
  '{"id":9007199254740992,"at":"2021-03-26 12:09:00"}',
  '{"id":"seven","at":"2021-03-26 12:09:00"}',
  '',
  'garbage',
  '{"id":3,"at":"2021-02-30"}',
  '{"id":9007199254740993,"at":"2021/03/26 12:10"}',
];
const GOOD = [INPUT[0], INPUT[5]];

const JOB = `
  import { defineJob, fromFile, toFile } from 'sangam';
  import { z } from 'zod';
  export default defineJob('policies', (job) => {
    const schema = z.object({ id: z.bigint(), at: z.string() });
    const orders = job.source('orders', fromFile('in.jsonl', { schema }), {
      timestamp: (order) => order.at,
      ...(job.params.policy === 'skip' ? { onBadRecord: 'skip' } : {}),
    });
    orders.sink('good', toFile('good'));
    if (job.params.policy === 'stream') orders.badRecords().sink('bad', toFile('bad'));
  });`;

async function run(policy: string) {
  const cwd = scratchFolder({ 'job.ts': JOB, 'in.jsonl': INPUT.join('\n') });
  return { cwd, ...(await sangam(['run', 'job.ts', '--param', `policy=${policy}`], { cwd })) };
}

describe('a bad record', () => {
  it('fails the job once, with the source, the line, the value and the reason', async () => {
    const { cwd, code, stderr } = await run('fail');
    expect(code).toBe(1);
    for (const part of ['orders', 'in.jsonl, line 2', INPUT[1], `field 'id' is "seven"`])
      expect(stderr).toContain(part);
    expect(stderr.split('in.jsonl, line 2')).toHaveLength(2);
    expect(stderr).not.toMatch(/restart/i);
    expect(partLines(cwd, 'good')).toEqual([]);
  });

  it('is counted and warned of when it is skipped', async () => {
    const { cwd, code, stderr } = await run('skip');
    expect(code, stderr).toBe(0);
    expect(partLines(cwd, 'good')).toEqual(GOOD);
    expect(stderr).toMatch(/warning:.*in\.jsonl, line [245]/);
    expect(stderr).toMatch(/\b3 bad/);
  });

  it('goes to badRecords() when the job takes that stream', async () => {
    const { cwd, code, stderr } = await run('stream');
    expect(code, stderr).toBe(0);
    expect(partLines(cwd, 'good')).toEqual(GOOD);
    expect(partLines(cwd, 'bad').map((line) => JSON.parse(line))).toEqual([
      { raw: INPUT[1], position: 'in.jsonl, line 2', reason: expect.stringContaining('fails the schema') },
      { raw: INPUT[3], position: 'in.jsonl, line 4', reason: expect.stringContaining('not valid JSON') },
      { raw: INPUT[4], position: 'in.jsonl, line 5', reason: expect.stringContaining('does not exist') },
    ]);
  });
});
