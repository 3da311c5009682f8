import { readSavedState } from '@sangam/state';
import type { OperatorState, Storage } from '@sangam/storage';
import { z } from 'zod';
import type { BufferedItem } from './core/log-readers.ts';
import { readersOf, readItems } from './inspect.ts';

const SAMPLE_SIZE = 1000;
/** A log may hold one side only, so the search for the other has to end. */
const MOST_ITEMS_OF_A_LOG = 20_000;

const LEFT_PLACES = ['left', 'waiting', 'waiting left'];
const RIGHT_PLACES = ['right', 'waiting right'];

const sessionSchema = z.object({ left: z.array(z.unknown()), right: z.array(z.unknown()) });

/** A record as it came in, with the key that it was given. */
export interface KeyedRow {
  readonly key: unknown;
  readonly value: unknown;
}

export interface StateSample {
  /** By side. */
  readonly rows: readonly [KeyedRow[], KeyedRow[]];
  /** The keys of state that is no record, such as values and timers. */
  readonly keys: unknown[];
}

/** Some of what an operator holds under keys in a checkpoint. It is empty only if the operator holds nothing so. */
export async function sampleState(storage: Storage, operator: OperatorState, keyGroups: number): Promise<StateSample> {
  const sample: StateSample = { rows: [[], []], keys: [] };
  const states = operator.subtasks.map((state) => readSavedState(operator.id, state));
  for (const [name, reader] of readersOf(operator)) {
    let count = 0;
    // Ranges grow, so that large state is read in a small part and small state in a few passes.
    for (let first = 0; first < keyGroups && count < SAMPLE_SIZE; first = 4 * first + 1) {
      const groups = { first, end: Math.min(keyGroups, 4 * first + 1) };
      for (const saved of states) {
        for await (const item of readItems(storage, saved, name, reader, groups)) {
          add(sample, item);
          if (++count >= MOST_ITEMS_OF_A_LOG) break;
        }
      }
    }
  }
  return sample;
}

function add({ rows, keys }: StateSample, { place, key, value }: BufferedItem): void {
  const addRow = (side: 0 | 1, value: unknown): unknown =>
    rows[side].length < SAMPLE_SIZE && rows[side].push({ key, value });
  if (key === undefined || place.startsWith('broadcast ')) return;
  const session = place === 'session' ? sessionSchema.safeParse(value).data : undefined;
  if (session !== undefined) {
    for (const record of session.left) addRow(0, record);
    for (const record of session.right) addRow(1, record);
  } else if (LEFT_PLACES.includes(place)) addRow(0, value);
  else if (RIGHT_PLACES.includes(place)) addRow(1, value);
  else if (keys.length < SAMPLE_SIZE) keys.push(key);
}
