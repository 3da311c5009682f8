import { SangamError } from '@sangam/base';
import type { KeyGroupRange } from '@sangam/records';
import type { FileRef, SubtaskState } from '@sangam/storage';
import { z } from 'zod';

/** Covers this structure, the layout of entries, the encoding of keys and values, and the key hash. */
export const STATE_FORMAT = 2;

/** A number as text, since JSON has no infinities. */
const anyNumber = z.string().transform(Number);

/** One number for each stretch of key groups. */
const spansSchema = z.array(z.object({ first: z.int(), end: z.int(), value: anyNumber }));

/** Names a collection's log in checkpoints. The version covers what its entries mean, and how their values are laid out. */
export interface LogId {
  readonly name: string;
  readonly version: number;
  /** The oldest version whose entries are still read as they are. By default, none before `version`. */
  readonly readsFrom?: number | undefined;
}

const logSchema = z.object({
  /** Format 1 has none. */
  version: z.int().positive().default(1),
  /** An entry whose time is before its key group's horizon has been released. */
  horizons: spansSchema,
  /** Oldest first. `file` is an index into the subtask's files, of which only these key groups count. */
  parts: z.array(z.object({ file: z.int(), first: z.int(), end: z.int(), latest: anyNumber })),
});

const savedSchema = z.object({
  format: z.literal([1, STATE_FORMAT]),
  progress: z.record(z.string(), spansSchema),
  tallies: z.record(z.string(), spansSchema),
  logs: z.record(z.string(), logSchema),
});

export type Span = KeyGroupRange & { readonly value: number };
export type SavedData = z.input<typeof savedSchema>;
export type SavedState = z.output<typeof savedSchema> & { readonly files: readonly FileRef[] };

export function readSavedState(operatorId: string, { data, files }: SubtaskState): SavedState {
  const saved = savedSchema.safeParse(data);
  if (saved.success) return { ...saved.data, files };
  const format = z.object({ format: z.number() }).safeParse(data).data?.format ?? 0;
  throw format > STATE_FORMAT
    ? new SangamError(
        'SANGAM_INCOMPATIBLE_STATE',
        `The state of "${operatorId}" has format ${format}, which needs a newer Sangam.`,
      )
    : new SangamError(
        'SANGAM_DAMAGED_STATE',
        `The state of "${operatorId}" is malformed: ${z.prettifyError(saved.error)}`,
      );
}

/** Refuses saved logs that are not among those given, or are of another version: their entries would be lost or misread. */
export function checkLogs(operatorId: string, saved: SavedState, known: readonly LogId[]): void {
  for (const [name, { version }] of Object.entries(saved.logs)) {
    const log = known.find((candidate) => candidate.name === name);
    if (log === undefined) throw unreadState(operatorId, `the log "${name}"`);
    if (version > log.version || version < (log.readsFrom ?? log.version))
      throw unreadState(operatorId, `the log "${name}" in version ${version}`);
  }
}

export function unreadState(operatorId: string, what: string): SangamError {
  return new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The saved state of "${operatorId}" holds ${what}, which this version of Sangam does not read, and going on ` +
      'would lose it. Run the job on the version that wrote the state, or on a newer one.',
  );
}

export function writeSpans(spans: readonly Span[]): z.input<typeof spansSchema> {
  return spans.map(({ first, end, value }) => ({ first, end, value: String(value) }));
}

/** Joins neighbouring key groups that have the same value. */
export function toSpans({ first, end }: KeyGroupRange, valueOfGroup: (group: number) => number): Span[] {
  const spans: { first: number; end: number; value: number }[] = [];
  for (let group = first; group < end; group++) {
    const value = valueOfGroup(group);
    const last = spans.at(-1);
    if (last?.value === value) last.end++;
    else spans.push({ first: group, end: group + 1, value });
  }
  return spans;
}

/** The value of each key group in a range, counted from its first. */
export function fromSpans(range: KeyGroupRange, spans: readonly Span[], fallback: number): Float64Array {
  const values = new Float64Array(range.end - range.first).fill(fallback);
  for (const span of spans) {
    const shared = overlap(range, span);
    if (shared !== undefined) values.fill(span.value, shared.first - range.first, shared.end - range.first);
  }
  return values;
}

export function overlap(a: KeyGroupRange, b: KeyGroupRange): KeyGroupRange | undefined {
  const first = Math.max(a.first, b.first);
  const end = Math.min(a.end, b.end);
  return first < end ? { first, end } : undefined;
}

/** Written so that a record without event time is alive until the end. */
export function isReleased(time: number, horizon: number): boolean {
  return time < horizon || horizon === Number.POSITIVE_INFINITY;
}
