import { expect, it } from 'vitest';
import { sangam, scratchFolder } from '../../tools/command.ts';

const WARNING = 'names no zone and is read as UTC, but the job has windows in America/New_York';

/** Two orders of one day in New York, if their times are local. Gives the orders of each day, and whether it warned. */
async function run({ times = ['2025-03-09 01:00', '2025-03-09 23:00'], type = 'z.string()', options = '' }) {
  const cwd = scratchFolder({
    'orders.csv': `at,shop\n${times.map((at) => `${at},a\n`).join('')}`,
    'job.ts': `
      import { defineJob, fromFile, tumbling } from 'sangam';
      import { z } from 'zod';
      export default defineJob('days', (job) => {
        const orders = fromFile('orders.csv', { schema: z.object({ at: ${type}, shop: z.string() }) });
        job.source('orders', orders, { timestamp: (order) => order.at, ${options} })
          .keyBy((order) => order.shop)
          .window(tumbling('1d', { timeZone: 'America/New_York' }))
          .apply((day) => day.length)
          .print();
      });`,
  });
  const { code, stdout, stderr } = await sangam(['run', 'job.ts'], { cwd });
  expect(code, stderr).toBe(0);
  return [stdout.trim().split('\n').map(Number), stderr.includes(WARNING)];
}

it.each([
  ['text', {}],
  ['a date field', { type: 'z.date()' }],
  ['a pattern', { times: ['09/03/2025 01:00', '09/03/2025 23:00'], options: "timestampFormat: 'dd/MM/yyyy HH:mm'" }],
])('warns when %s without a zone feeds windows in one', async (_, job) => {
  expect(await run(job)).toEqual([[1, 1], true]);
});

it.each([
  ['the zone of the windows is given', { options: "timeZone: 'America/New_York'" }, [2]],
  ['UTC is given', { options: "timeZone: 'UTC'" }, [1, 1]],
  ['the times have offsets', { times: ['2025-03-09T01:00:00-05:00', '2025-03-10T03:00:00Z'] }, [2]],
])('is silent when %s', async (_, job, days) => {
  expect(await run(job)).toEqual([days, false]);
});
