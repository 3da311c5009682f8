import { defineJob, defineSink, fromElements, type Stream } from 'sangam';
import { testJob } from 'sangam/testing';
import { z } from 'zod';
import { INPUTS, type JOINS, type Results, resultsOf, type Script } from './script.ts';

const Change = z.object({ key: z.string(), value: z.string().nullable() });
type Input = { key: string | null; value: string | null };

const foreignKey = (row: string): string | null => row.slice(row.indexOf('>') + 1) || null;
const pair = (row: string, partner: string | null): string => `${row.slice(0, row.indexOf('>'))}+${partner ?? 'none>'}`;

/** The topology of tools/kafka-streams/src/conformance/TableJoins.java. */
const JOB = defineJob('table-joins', (job) => {
  const read = (name: string) => job.source(name, fromElements<Input>([])).keyBy(({ key }) => key);
  const table = (name: string) => read(name).toTable(({ value }) => value);
  const [first, second, third, records] = [table('first'), table('second'), table('third'), read('records')];
  const left = first.join(second, foreignKey, 'left').apply(pair).name('first and second');
  const lookUp = (rows: typeof first, kind: 'inner' | 'left', name: string) =>
    records
      .tableJoin(rows, kind)
      .apply(({ value }, row) => pair(value ?? '', row))
      .name(name)
      .map((value) => ({ key: value.slice(0, value.indexOf('+')), value }));
  const outputs: Record<(typeof JOINS)[number], Stream<Input>> = {
    inner: first.join(second, foreignKey).apply(pair).changes(),
    left: left.changes(),
    chain: left.join(third, foreignKey, 'left').apply(pair).changes(),
    'stream-inner': lookUp(first, 'inner', 'inner look-up'),
    'stream-left': lookUp(first, 'left', 'left look-up'),
    'stream-joined': lookUp(left, 'left', 'joined look-up'),
  };
  for (const [name, output] of Object.entries(outputs)) output.sink(name, defineSink({ open: () => ({ write() {} }) }));
});

/** The results after each step. Halfway, the job is restored at another parallelism. */
export async function askSangam({ seed, steps }: Script): Promise<Results[]> {
  const test = await testJob(JOB, { parallelism: 1 + (seed % 3) });
  const compacted = (sink: string): Map<string, string> => {
    const rows = new Map<string, string>();
    for (const { key, value } of test.output(sink).map(({ value }) => Change.parse(value))) {
      if (value === null) rows.delete(key);
      else rows.set(key, value);
    }
    return rows;
  };
  const answers: Results[] = [];
  try {
    for (const [index, messages] of steps.entries()) {
      if (index === steps.length / 2) await test.restart({ parallelism: 1 + ((seed + 1) % 3) });
      for (const input of (seed + index) % 4 < 2 ? INPUTS : INPUTS.toReversed()) {
        const own = messages.filter(([name]) => name === input);
        await test.push(input, ...own.map(([, key, value]) => ({ key, value })));
      }
      answers.push(resultsOf(compacted));
    }
  } finally {
    await test.close();
  }
  return answers;
}
