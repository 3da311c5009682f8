// `npm run conformance:tables`: the same changes through Kafka Streams and through Sangam. See docs/internals/conformance.md.

import { isDeepStrictEqual } from 'node:util';
import { Command } from 'commander';
import { kafkaStreamsVersion } from '../../../tools/kafka-streams/peer.ts';
import { wholeNumber } from '../whole-number.ts';
import { askKafkaStreams } from './ask-kafka-streams.ts';
import { askSangam } from './ask-sangam.ts';
import { RECORDED_SCRIPTS, readRecording, writeRecording } from './recording.ts';
import { type Exchange, JOINS, randomScripts } from './script.ts';
import { staleKeys, withoutStaleRows } from './stale-rows.ts';

const options = new Command('npm run conformance:tables --')
  .option('--scripts <count>', 'how many random scripts to run', wholeNumber, 200)
  .option('--seed <number>', 'the seed of the first; each next script takes the next seed', wholeNumber, 1)
  .option('--record', 'only rewrite the recorded answers that `npm test` uses')
  .parse()
  .opts<{ scripts: number; seed: number; record?: true }>();

async function firstDifference({ script, kafkaStreams }: Exchange): Promise<string | undefined> {
  const expected = kafkaStreams.map(withoutStaleRows);
  for (const [step, results] of (await askSangam(script)).entries()) {
    for (const join of JOINS) {
      const theirs = expected[step]?.[join];
      if (isDeepStrictEqual(results[join], theirs)) continue;
      const both = `Kafka Streams: ${JSON.stringify(theirs)}\nSangam: ${JSON.stringify(results[join])}`;
      return `Seed ${script.seed} differs in "${join}" after step ${step + 1}.\n${both}`;
    }
  }
  const recorded = readRecording().find((exchange) => exchange.script.seed === script.seed);
  if (recorded === undefined || isDeepStrictEqual(recorded.kafkaStreams.map(withoutStaleRows), expected))
    return undefined;
  return `Kafka Streams no longer gives its recorded answer to seed ${script.seed}.`;
}

if (options.record) {
  writeRecording(await askKafkaStreams(RECORDED_SCRIPTS));
  console.log(`Recorded the answers of Kafka Streams ${kafkaStreamsVersion()}.`);
} else {
  console.error(
    `Running ${options.scripts} scripts through Kafka Streams ${kafkaStreamsVersion()}, then through Sangam`,
  );
  const exchanges = await askKafkaStreams(randomScripts(options.seed, options.scripts));
  // Sangam warns of the changes without a key, in each job.
  console.warn = () => {};
  let failed = 0;
  for (const exchange of exchanges) {
    const difference = await firstDifference(exchange);
    if (difference === undefined) continue;
    failed++;
    console.log(`${difference}\n`);
  }
  for (const join of JOINS) {
    const rows = exchanges.flatMap(({ kafkaStreams }) => Object.keys(kafkaStreams.at(-1)?.[join] ?? {}));
    console.log(`${join}: ${rows.length} rows at the end`);
  }
  const stale = exchanges.filter(({ kafkaStreams }) => kafkaStreams.flatMap(staleKeys).length > 0);
  console.log(`Departure in ${stale.length} scripts: the inner join of Kafka Streams keeps a stale row`);
  console.log(`${exchanges.length - failed} passed, ${failed} failed`);
  if (failed > 0) process.exitCode = 1;
}
