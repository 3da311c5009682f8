import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../tools/command.ts';
import { WORKLOADS } from '../workloads.ts';
import { digestOfFiles, digestOfRows } from './digest.ts';
import { OUT_OF_ORDERNESS_MS, prepareInput } from './input.ts';
import { fewKeysScenario } from './orders.ts';

describe('the digest', () => {
  const rows = [{ id: 1 }, { id: 2 }, { id: 3 }];

  function digestOf(...texts: string[]) {
    const folder = scratchFolder(Object.fromEntries(texts.map((text, index) => [index, text])));
    return digestOfFiles(readdirSync(folder).map((name) => join(folder, name)));
  }

  it('is the same in any order and any files', async () => {
    expect(await digestOf('{"id":3}\n', '{"id":2}\n{"id":1}')).toEqual(digestOfRows(rows));
  });

  it('changes when one row is repeated in place of another', () => {
    expect(digestOfRows([rows[0], rows[0], rows[2]]).hash).not.toBe(digestOfRows(rows).hash);
  });

  it('reads lines that straddle two reads', async () => {
    const many = Array.from({ length: 200_000 }, (_, id) => ({ id }));
    const file = join(scratchFolder(), 'part');
    writeFileSync(file, many.map((row) => `${JSON.stringify(row)}\n`).join(''));
    expect(await digestOfFiles([file])).toEqual(digestOfRows(many));
  });
});

describe('generated input', () => {
  it.each(Object.entries(WORKLOADS))(
    'of %s has every record once, out of order and never late',
    async (_, workload) => {
      const scenario = workload.scenario(10_000);
      const { directory, expected } = prepareInput(scenario, scratchFolder());
      expect(expected.rows).toBeGreaterThan(500);
      for (const side of ['left', 'right']) {
        const files = readdirSync(join(directory, side)).map((name) => join(directory, side, name));
        const { count, record } = scenario.dataset[side];
        expect(await digestOfFiles(files)).toEqual(digestOfRows(Array.from({ length: count }, (_, at) => record(at))));
        for (const file of files) {
          let highest = 0;
          const lags = readFileSync(file, 'utf8')
            .trimEnd()
            .split('\n')
            .map((line) => {
              const at = new Date(JSON.parse(line).at).getTime();
              highest = Math.max(highest, at);
              return highest - at;
            });
          expect(Math.max(...lags)).toBeGreaterThan(0);
          expect(Math.max(...lags)).toBeLessThan(OUT_OF_ORDERNESS_MS);
        }
      }
    },
  );

  it.each([1, 10, 100])('with %i keys expects the rows of a brute-force join', (keys) => {
    const { dataset, expectedRows } = fewKeysScenario(1000, 100, keys);
    const [orders, payments] = [dataset.left, dataset.right].map(({ count, record }) =>
      Array.from({ length: count }, (_, index) => record(index)),
    );
    const pairs = payments.flatMap((payment) =>
      orders
        .filter((order) => order.id === payment.orderId && payment.at - order.at === 100)
        .map((order) => ({ id: order.id, customer: order.customer, paidAt: payment.at })),
    );
    expect(pairs).toHaveLength(400);
    expect([...expectedRows()]).toMatchObject(pairs);
  });
});
