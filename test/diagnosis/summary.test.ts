import { describe, expect, test } from 'vitest';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { lines } from '../cli/harness.ts';
import { T0 } from './harness.ts';

const rows = (change = (_) => ({}), length = 200) =>
  Array.from({ length }, (_, n) => ({ id: `order-${n}`, at: T0 + n * 1000, ...change(n) }));

const matching = (bounds = "between('0s', '5s')") =>
  `read('left').keyBy((row) => row.id).intervalJoin(read('right').keyBy((row) => row.id)).${bounds}.apply((l) => l.id)`;

async function run(left, right, { pipeline = matching(), options = '' } = {}) {
  const jsonl = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
  const cwd = scratchFolder({
    'left.jsonl': jsonl(left),
    'right.jsonl': jsonl(right),
    'job.ts': `import { defineJob, fromFile, tumbling } from 'sangam';
      export default defineJob('short', (job) => {
        const read = (name) => job.source(name, fromFile(name + '.jsonl'), { timestamp: (row) => row.at, ${options} });
        ${pipeline}.name('match').print();
      });`,
  });
  const { code, stdout, stderr } = await sangam(['run', 'job.ts', '--parallelism', '2'], { cwd });
  expect(code, stderr).toBe(0);
  const summary = stderr.slice(stderr.indexOf('Job short finished'));
  return { output: lines(stdout), summary, warnings: summary.split('warning: ').slice(1) };
}

describe('the summary of a short run', () => {
  test('has no warning for a join with one match in thousands', async () => {
    const { output, summary, warnings } = await run(
      rows(undefined, 3000),
      rows((n) => (n === 2999 ? {} : { id: `order-${n + 5000}` }), 3000),
    );
    expect([output, warnings]).toEqual([['order-2999'], []]);
    expect(summary).toContain('6,000 rows in, 1 out, 0 late, 0 bad');
  });

  test.each([
    ['keys of two types', rows((n) => ({ id: n })), /string keys such as .order-\d+.*number keys such as \d+/],
    ['keys that never overlap', rows((n) => ({ id: `ORDER-${n}` })), /order-\d+.*ORDER-\d+.*toLowerCase/s],
    ['seconds', rows((n) => ({ at: T0 / 1000 + n })), /timestampUnit: 's' on "right"/],
    ['a key that is never there', rows(() => ({ id: undefined })), /undefined or NaN for 200 of the 200 records/],
    ['an empty file', [], /no record on the right input.*Nothing has come from right.jsonl/],
  ])('has one warning for %s', async (_, right, expected) => {
    const { output, warnings } = await run(rows(), right);
    expect([output, warnings]).toEqual([[], [expect.stringMatching(expected)]]);
  });

  test('tells of skipped records, with the place of one', async () => {
    const right = rows((n) => (n === 6 ? { at: 'soon' } : {}));
    const { warnings } = await run(rows(), right, { options: "onBadRecord: 'skip'" });
    expect(warnings).toEqual([expect.stringMatching(/"right" has skipped 1 bad record.*199.*line 7.*soon/)]);
  });

  test('gives the typical gap, and bounds with which the rows come', async () => {
    const right = rows((n) => ({ at: T0 + n * 1000 + 90_000 + (n % 3) * 100 }));
    const { output, warnings } = await run(rows(), right);
    expect([output, warnings]).toEqual([[], [expect.stringContaining('typically lies 1m 30s after')]]);

    const [, bounds] = /Widen the bounds: (between\(.*?\))/.exec(warnings[0]);
    const cured = await run(rows(), right, { pipeline: matching(bounds) });
    expect([cured.output.length, cured.warnings]).toEqual([200, []]);
  });

  test('counts the records that a repeatable source finds late', async () => {
    const payments = rows((n) => (n % 20 === 19 ? { at: T0 + (n - 11) * 1000 } : {}), 20_000);
    const pipeline = matching("between('-11s', '0s')");
    const options = "outOfOrderness: '5s', repeatable: true";
    const { output, summary, warnings } = await run(rows(undefined, 20_000), payments, { pipeline, options });
    expect(output).toHaveLength(19_000);
    expect(summary).toContain('40,000 rows in, 19,000 out, 1,000 late');
    expect(warnings).toEqual([expect.stringMatching(/In "right", 1,000 of the 20,000 records came late.*'10s'/s)]);
  });

  test('gives an outOfOrderness with which no record is late', async () => {
    const left = rows((n) => (n % 2000 === 1999 ? { at: T0 + (n - 1500) * 1000 } : {}), 10_000);
    const pipeline = "read('left').keyBy((row) => row.id).window(tumbling('1m')).apply(([row]) => row.id)";
    const { output, warnings } = await run(left, [], { pipeline, options: "outOfOrderness: '2s'" });
    expect([output.length, warnings]).toEqual([9995, [expect.stringContaining('5 of the 10,000 records')]]);

    const [options] = /outOfOrderness: '\w+'/.exec(warnings[0]);
    expect(options).toBe("outOfOrderness: '25m'");
    const cured = await run(left, [], { pipeline, options });
    expect([cured.output.length, cured.warnings]).toEqual([10_000, []]);
  });
});
