import { Command, InvalidArgumentError } from 'commander';
import { CLIFFS } from './cliffs/index.ts';
import { MEASUREMENTS } from './measurements/index.ts';
import { DEFAULT_RESULTS_FILE, ENGINES, type EngineName } from './results.ts';
import { SIZES } from './sizes.ts';
import { WORKLOADS } from './workloads.ts';

export interface Options {
  readonly only: readonly string[];
  readonly engines: readonly EngineName[];
  readonly repeats: number;
  readonly scale: number;
  readonly checkpointMs: number;
  readonly flinkOption: Readonly<Record<string, string>>;
  readonly json: string;
  readonly update?: true;
  readonly prepare?: true;
  readonly profile?: true;
}

const GROUPS: Record<string, string[]> = {
  workloads: Object.keys(WORKLOADS),
  measurements: Object.keys(MEASUREMENTS),
  cliffs: Object.keys(CLIFFS),
};
const PARTS = Object.values(GROUPS).flat();

function listOf(choices: readonly string[], text: string): string[] {
  const names = text.split(',');
  const unknown = names.find((name) => !choices.includes(name));
  if (unknown !== undefined) throw new InvalidArgumentError(`"${unknown}" is not one of ${choices.join(', ')}.`);
  return names;
}

function parts(text: string): string[] {
  return listOf([...PARTS, ...Object.keys(GROUPS)], text).flatMap((name) => GROUPS[name] ?? name);
}

function positive(text: string): number {
  const value = Number(text);
  if (!(Number.isFinite(value) && value > 0)) throw new InvalidArgumentError('Give a number above 0.');
  return value;
}

function whole(text: string): number {
  if (!Number.isInteger(positive(text))) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}

function addOption(text: string, given: Record<string, string>): Record<string, string> {
  const [, key, value] = /^([^=]+)=(.*)$/.exec(text) ?? [];
  if (key === undefined || value === undefined) throw new InvalidArgumentError('Give KEY=VALUE.');
  return { ...given, [key]: value };
}

export function parseOptions(): Options {
  return new Command('npm run bench --')
    .description('Measures Sangam beside Apache Flink and Kafka Streams. See docs/reference/performance.md.')
    .option(
      '--only <parts>',
      'a comma-separated choice of parts, or `workloads`, `measurements` or `cliffs`',
      parts,
      PARTS,
    )
    .option('--engines <names>', 'a comma-separated choice of engines', (text) => listOf(ENGINES, text), ENGINES)
    .option('--repeats <count>', 'runs of each engine on each workload', whole, SIZES.repeats)
    .option('--scale <factor>', 'multiplies every size and duration', positive, 1)
    .option('--checkpoint-ms <ms>', 'the checkpoint interval', whole, SIZES.checkpointIntervalMs)
    .option('--flink-option <key=value>', "overrides Flink's configuration; may be repeated", addOption, {})
    .option('--json <file>', 'where the results go', DEFAULT_RESULTS_FILE)
    .option('--update', 'keeps the results in that file for the parts that are not run')
    .option('--prepare', "only generates the workloads' input and builds the peers")
    .option('--profile', "takes CPU profiles of Sangam's processes, and prints the slots' hottest functions")
    .parse()
    .opts<Options>();
}
