// npm run simulate -- [--seed FIRST] [--seeds COUNT] [--trace] [--stop]
import { parseArgs } from 'node:util';
import { simulate } from './simulate.ts';

const { values } = parseArgs({
  options: {
    seed: { type: 'string' },
    seeds: { type: 'string' },
    trace: { type: 'boolean' },
    stop: { type: 'boolean' },
  },
});
const first = Number(values.seed ?? 1);
const count = Number(values.seeds ?? (values.seed === undefined ? 1000 : 1));
if (!Number.isInteger(first) || !Number.isInteger(count) || count < 1) {
  console.error('--seed and --seeds take whole numbers, and --seeds at least 1.');
  process.exit(2);
}

const faults = new Map<string, number>();
let [passed, failed, rows] = [0, 0, 0];
for (let seed = first; seed < first + count && !(values.stop && failed > 0); seed++) {
  try {
    const outcome = await simulate(seed, values.trace ? console.log : undefined);
    for (const [fault, times] of outcome.faults) faults.set(fault, (faults.get(fault) ?? 0) + times);
    rows += outcome.rows;
    if (++passed % 1000 === 0) console.error(`${passed} seeds have passed.`);
  } catch (error) {
    console.log((error as Error).message);
    failed++;
  }
}
for (const [fault, times] of [...faults].sort()) console.log(`${String(times).padStart(9)} ${fault}`);
console.log(`${String(rows).padStart(9)} rows checked`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
