import { counted, formatBytes, formatCount, formatTime, SangamError } from '@sangam/base';
import { parseJson, stringifyJson } from '@sangam/connectors';
import { type BufferedItem, inspectOperator, savedWatermark } from '@sangam/operators';
import { reportedTime } from '@sangam/protocol';
import { preview } from '@sangam/records';
import { readSourceState } from '@sangam/runtime';
import {
  type Checkpoint,
  filesOf,
  type OperatorState,
  openStorage,
  readSavepoint,
  type Storage,
  savedSignatureOf,
} from '@sangam/storage';
import type { JsonFlag } from '../options/flags.ts';
import { printResult } from '../output/streams.ts';
import { table } from '../output/table.ts';
import { safeLine } from '../output/text.ts';
import { formatWatermark } from '../views/job.ts';

/** With --json, a value is never cut short. */
const LONGEST_VALUE = 500;

interface InspectFlags extends JsonFlag {
  readonly operator?: string;
  readonly key?: string;
  readonly limit: number;
}

interface OperatorContents {
  readonly id: string;
  readonly kind: string;
  readonly watermark: number | null;
  /** How many entries there are in each place, such as `left` or `event timer`. */
  readonly counts: Record<string, number>;
  readonly entries: BufferedItem[];
}

export async function inspect(location: string, flags: InspectFlags): Promise<void> {
  const storage = await savepointIn(await openStorage(location));
  const checkpoint = await readSavepoint(storage);
  const chosen = checkpoint.operators.filter(({ id }) => flags.operator === undefined || id === flags.operator);
  if (flags.operator !== undefined && chosen.length === 0) {
    const ids = checkpoint.operators.map(({ id }) => id).join(', ');
    throw new SangamError('SANGAM_REFUSED', `The savepoint has no operator "${flags.operator}". It has: ${ids}.`);
  }
  const operators: OperatorContents[] = [];
  for (const operator of chosen) operators.push(await contentsOf(storage, operator, checkpoint.keyGroups, flags));

  const { id, jobName, createdAt, keyGroups, drained } = checkpoint;
  const bytes = filesOf(checkpoint).reduce((sum, file) => sum + file.bytes, 0);
  if (flags.json) printResult(stringifyJson({ id, jobName, createdAt, keyGroups, drained, bytes, operators }));
  else printResult([heading(checkpoint, bytes), overview(operators), ...operators.flatMap(entriesView)].join('\n\n'));
}

/** A run's state directory keeps its one job's checkpoints a level down. */
async function savepointIn(storage: Storage): Promise<Storage> {
  const manifests = (await storage.list('jobs')).map((path) => /^(jobs\/[^/]+)\/checkpoints\//.exec(path)?.[1]);
  const [job, ...others] = new Set(manifests.filter((directory) => directory !== undefined));
  if (others.length === 0) return job === undefined ? storage : storage.within(job);
  throw new SangamError(
    'SANGAM_REFUSED',
    `${storage.location} holds several jobs. Name one, such as ${storage.location}/${job}.`,
  );
}

async function contentsOf(
  storage: Storage,
  operator: OperatorState,
  keyGroups: number,
  flags: InspectFlags,
): Promise<OperatorContents> {
  const { id, signature: kind } = operator;
  const counts: Record<string, number> = {};
  const entries: BufferedItem[] = [];
  const limit = flags.operator === undefined && flags.key === undefined ? 0 : flags.limit;
  const isWanted = flags.key === undefined ? () => true : keyMatcher(flags.key);
  for await (const item of itemsOf(storage, operator, keyGroups)) {
    if (!isWanted(item.key)) continue;
    counts[item.place] = (counts[item.place] ?? 0) + 1;
    if (entries.length < limit) entries.push(item);
  }
  return {
    id,
    kind,
    watermark: holdsRecords(operator) ? reportedTime(savedWatermark(operator)) : null,
    counts,
    entries,
  };
}

/** Whether the state is that of a join, a window or a process function, and not a source's or a sink's. */
function holdsRecords(operator: OperatorState): boolean {
  const { kind } = savedSignatureOf(operator);
  return kind !== 'source' && kind !== 'sink';
}

async function* itemsOf(storage: Storage, operator: OperatorState, keyGroups: number): AsyncGenerator<BufferedItem> {
  if (holdsRecords(operator)) yield* inspectOperator(storage, operator, keyGroups);
  if (savedSignatureOf(operator).kind !== 'source') return;
  for (const { id, position } of operator.subtasks.flatMap((state) => readSourceState(operator.id, state))) {
    yield { place: 'split', key: id, timestamp: null, value: position };
  }
}

/** `42` finds the number and the string alike, and `["a",1]` an array. */
function keyMatcher(text: string): (key: unknown) => boolean {
  let json: string;
  try {
    json = stringifyJson(parseJson(text));
  } catch {
    return (key) => key === text;
  }
  return (key) => key === text || (key !== undefined && stringifyJson(key) === json);
}

function heading({ id, jobName, createdAt, keyGroups, drained }: Checkpoint, bytes: number): string {
  const facts = [
    formatTime(createdAt),
    formatBytes(bytes),
    counted(keyGroups, 'key group'),
    ...(drained ? ['at the end of its input'] : []),
  ];
  return `Checkpoint ${id} of job ${safeLine(jobName)}: ${facts.join(', ')}`;
}

function overview(operators: readonly OperatorContents[]): string {
  const rows = operators.map(({ id, kind, watermark, counts }) => {
    const holds = Object.entries(counts).map(([place, count]) => `${place}: ${formatCount(count)}`);
    return [id, kind, formatWatermark(watermark), holds.join(', ')];
  });
  return table(['OPERATOR', 'KIND', 'WATERMARK', 'HOLDS'], rows);
}

function entriesView({ id, counts, entries }: OperatorContents): string[] {
  if (entries.length === 0) return [];
  const code = (value: unknown) => (value === undefined ? null : preview(value, LONGEST_VALUE));
  const rows = entries.map(({ place, key, timestamp, value }) => [
    id,
    place,
    code(key),
    timestamp === null ? null : formatTime(timestamp),
    code(value),
  ]);
  const more = Object.values(counts).reduce((sum, count) => sum + count, 0) - entries.length;
  return [
    `${table(['OPERATOR', 'PLACE', 'KEY', 'TIME', 'VALUE'], rows)}${more > 0 ? `\nand ${formatCount(more)} more: raise --limit` : ''}`,
  ];
}
