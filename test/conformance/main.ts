// `npm run conformance`: the same scripts through Apache Flink and through Sangam. See docs/internals/conformance.md.

import { isDeepStrictEqual } from 'node:util';
import { Command } from 'commander';
import { flinkVersion } from '../../tools/flink/peer.ts';
import { askFlink, type Exchange } from './ask-flink.ts';
import { askSangam } from './ask-sangam.ts';
import { firstDifference } from './compare.ts';
import { DEPARTURE_SCRIPTS } from './departure-scripts.ts';
import { expectedOfSangam, withWatermarksResent } from './departures.ts';
import { randomAggregateScripts, randomScripts, randomSqlScripts } from './random-scripts.ts';
import { RECORDINGS, type Recording, readRecording, writeRecording } from './recording.ts';
import { wholeNumber } from './whole-number.ts';
import { workedExamples } from './worked-examples.ts';

const RECORDED_RANDOM_SCRIPTS = 48;
const RECORDED_SQL_SCRIPTS = 40;
const RECORDED_AGGREGATE_SCRIPTS = 35;
const DIFFERENCES_SHOWN = 10;

const options = new Command('npm run conformance --')
  .option('--scripts <count>', 'how many random scripts to run', wholeNumber, 2000)
  .option('--sql-scripts <count>', 'how many more to run through Flink SQL', wholeNumber, 200)
  .option('--aggregate-scripts <count>', 'how many more with aggregates, a fifth of them in SQL', wholeNumber, 500)
  .option('--seed <number>', 'the seed of the first; each next script takes the next seed', wholeNumber, 1)
  .option('--record', "only rewrite the recorded answers of Flink's that `npm test` uses")
  .parse()
  .opts<{ scripts: number; sqlScripts: number; aggregateScripts: number; seed: number; record?: true }>();

async function record(): Promise<void> {
  const agreements = [...workedExamples(), ...randomScripts(1, RECORDED_RANDOM_SCRIPTS)].map(withWatermarksResent);
  writeRecording('agreements', await askFlink(agreements));
  writeRecording('sql', await askFlink(randomSqlScripts(1, RECORDED_SQL_SCRIPTS).map(withWatermarksResent)));
  const aggregates = randomAggregateScripts(1, RECORDED_AGGREGATE_SCRIPTS).map(withWatermarksResent);
  writeRecording('aggregates', await askFlink(aggregates));
  writeRecording('departures', await askFlink(DEPARTURE_SCRIPTS));
  console.log(`Recorded the answers of Flink ${flinkVersion()}.`);
}

async function countStaleAnswers(recording: Recording): Promise<number> {
  const recorded = readRecording(recording);
  const fresh = await askFlink(recorded.map(({ script }) => script));
  const stale = recorded.filter(({ flink }, index) => !isDeepStrictEqual(flink, fresh[index]?.flink));
  for (const { script } of stale) console.log(`Flink no longer gives its recorded answer to "${script.name}".`);
  return stale.length;
}

async function countDifferences(exchanges: readonly Exchange[]): Promise<number> {
  const table: Record<string, { scripts: number; "Flink's rows": number; differing: number }> = {};
  const departures = new Map<string, number>();
  let differences = 0;
  for (const [index, { script, flink }] of exchanges.entries()) {
    const expected = expectedOfSangam(script, flink);
    const difference = firstDifference(script, expected.answer, await askSangam(script));
    const family = /^(.*), seed \d+$/.exec(script.name)?.[1] ?? 'worked examples';
    table[family] ??= { scripts: 0, "Flink's rows": 0, differing: 0 };
    table[family].scripts++;
    table[family]["Flink's rows"] += flink.flatMap(({ rows }) => rows).length;
    for (const departure of expected.departures) departures.set(departure, (departures.get(departure) ?? 0) + 1);
    if (difference !== undefined) {
      table[family].differing++;
      if (++differences <= DIFFERENCES_SHOWN) console.log(`${difference}\n`);
    }
    if ((index + 1) % 250 === 0) console.error(`Compared ${index + 1} of ${exchanges.length}`);
  }
  console.table(table);
  for (const [departure, count] of departures) console.log(`Departure in ${count} scripts: ${departure}`);
  return differences;
}

if (options.record) {
  await record();
} else {
  const scripts = [
    ...workedExamples(),
    ...randomScripts(options.seed, options.scripts),
    ...randomSqlScripts(options.seed, options.sqlScripts),
    ...randomAggregateScripts(options.seed, options.aggregateScripts),
  ].map(withWatermarksResent);
  console.error(`Running ${scripts.length} scripts through Apache Flink ${flinkVersion()}, then through Sangam`);
  const differences = await countDifferences(await askFlink(scripts));
  let stale = 0;
  for (const recording of RECORDINGS) stale += await countStaleAnswers(recording);
  console.log(`${scripts.length - differences} passed, ${differences + stale} failed`);
  if (differences + stale > 0) process.exitCode = 1;
}
