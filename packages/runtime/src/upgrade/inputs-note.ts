import { deserialize, serialize } from 'node:v8';
import type { JobNode } from '@sangam/api';
import type { KeyedRow } from '@sangam/operators';
import { Note } from '@sangam/state';
import { z } from 'zod';
import { fieldsSchema } from './fields.ts';

export const SAMPLES_OF_AN_INPUT = 8;
export const MAX_SAMPLE_BYTES = 16 * 1024;

/** What the state says that an input's records were like. */
const expectationSchema = z.object({ keyTypes: z.array(z.string()), fields: fieldsSchema.nullable() });

const inputsSchema = z.object({
  /** Stands for the job's code and params. */
  fingerprint: z.string(),
  /** Whether records that do not fit the state are only warned of. */
  isLenient: z.boolean(),
  /** Whether only the records can tell if a join's inputs have changed sides. */
  maySwap: z.boolean(),
  /** By side: recent records with their keys, since state such as a count does not show what it was keyed by. */
  samples: z.array(z.array(z.string())),
  /** By side: set from a change of the job until the first records after it have been compared. */
  expected: z.array(expectationSchema.nullable()),
});

export type Expectation = z.infer<typeof expectationSchema>;
export type InputsNote = z.infer<typeof inputsSchema>;

/** Lets a changed job be compared with the one that saved a keyed operator's state. */
export const INPUTS = new Note('inputs', inputsSchema);

/** V8's format stands alone, where an entry would need the definitions of its shapes. */
export function writeSample({ key, value }: KeyedRow): string {
  return serialize([key, value]).toString('base64');
}

/** Empty for a sample from a Node with a newer format, which is no reason to refuse the state. */
export function readSample(sample: string): KeyedRow[] {
  try {
    const [key, value] = z.tuple([z.unknown(), z.unknown()]).parse(deserialize(Buffer.from(sample, 'base64')));
    return [{ key, value }];
  } catch {
    return [];
  }
}

/** The last of some samples that are within the limits. */
export function lastSamples(samples: readonly string[]): string[] {
  const kept = samples.slice(-SAMPLES_OF_AN_INPUT);
  while (kept.length > 1 && kept.join('').length > MAX_SAMPLE_BYTES) kept.shift();
  return kept;
}

/** `left `, `right `, or nothing for an operator with one keyed input. */
export function sideName({ inputs }: JobNode, side: number): string {
  if (inputs[1]?.partitioning !== 'hash') return '';
  return side === 0 ? 'left ' : 'right ';
}
