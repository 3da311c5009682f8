import type { JobNode } from '@sangam/api';
import { formatCount, outOfRange, sumOf } from '@sangam/base';
import { type KeyedRow, sampleState } from '@sangam/operators';
import { isNullKey, keyTypeOf, preview } from '@sangam/records';
import type { OperatorState } from '@sangam/storage';
import type { SlotEnvironment } from '../core/environment.ts';
import { fieldsOf } from './fields.ts';
import { type Expectation, INPUTS, type InputsNote, lastSamples, readSample, sideName } from './inputs-note.ts';
import { type KeyTrial, keepsKey, tryKeys } from './key-trial.ts';

export interface KeyCheck {
  readonly node: JobNode;
  readonly saved: OperatorState;
  readonly isJoin: boolean;
  readonly keyGroups: number;
  readonly environment: Pick<SlotEnvironment, 'storage' | 'log' | 'fingerprint'>;
}

export type KeyVerdict = { readonly misfit: string } | Pick<InputsNote, 'samples' | 'expected' | 'maySwap'>;

const SIDES = [0, 1] as const;

/** Tries a keyed operator's key functions on its saved state, and says what its first records should be like. */
export async function checkKeys(check: KeyCheck): Promise<KeyVerdict> {
  const { node, saved, environment } = check;
  const notes = INPUTS.readFrom(saved.subtasks);
  const samples = SIDES.map((side) => [...new Set(notes.flatMap((note) => note.samples[side] ?? []))]);
  const moved = samples.flatMap((texts, side) => trial(node, side, texts.flatMap(readSample)).moved);
  // The same code can give other keys too: by the clock, which must not end a job at a restart, or by a variable.
  const isChanged =
    notes[0]?.fingerprint !== (environment.fingerprint ?? '') ||
    moved.some(({ row, key }) => keyTypeOf(row.key) !== keyTypeOf(key));
  if (isChanged) return checkChangedJob(check, samples);

  if (moved[0] !== undefined) {
    environment.log.warn(
      { operator: node.id },
      `A key function of "${node.id}" ${describeMove(moved[0])}, though the job's code and params are the same. ` +
        'State under the earlier keys will not be found. A key should depend on its record alone.',
    );
  }
  return {
    samples: samples.map(lastSamples),
    expected: SIDES.map((side) => (notes.every((note) => note.expected[side]) && notes[0]?.expected[side]) || null),
    maySwap: notes.every((note) => note.maySwap),
  };
}

async function checkChangedJob(check: KeyCheck, samples: string[][]): Promise<KeyVerdict> {
  const { node, saved, isJoin, keyGroups, environment } = check;
  const held = await sampleState(environment.storage, saved, keyGroups, (side, row) => {
    const input = node.inputs[side];
    return input?.partitioning !== 'hash' || keepsKey(input.key, row);
  });
  const rows = SIDES.map((side) => [
    ...held.rows[side],
    ...(held.keys.length > 0 ? (samples[side] ?? outOfRange()).flatMap(readSample) : []),
  ]);
  const fitsAll = ({ same, moved, unknown }: KeyTrial): boolean => same > 0 && moved.length + unknown === 0;
  const isCrossed = SIDES.map((side) => {
    const own = rows[side] ?? outOfRange();
    return !fitsAll(trial(node, side, own)) && fitsAll(trial(node, 1 - side, own));
  });
  if (isJoin && isCrossed.every(Boolean)) {
    return {
      misfit: `the inputs of "${node.id}" have changed sides: its buffered rows fit the other side's key function`,
    };
  }
  // The two inputs of a process function share their state, so they are free to change sides.
  if (!isJoin && isCrossed.some(Boolean) && SIDES.every((side) => isCrossed[side] || rows[side]?.length === 0)) {
    rows.reverse();
    samples.reverse();
  }

  const trials = rows.map((own, side) => trial(node, side, own));
  for (const [side, { same, moved, unknown }] of trials.entries()) {
    if (moved[0] === undefined) continue;
    const tried = moved.length + same + unknown + (held.otherFitting[side] ?? outOfRange());
    const share = `${formatCount(moved.length)} of the ${formatCount(tried)} tried get another key`;
    return { misfit: `the ${sideName(node, side)}key function of "${node.id}" ${describeMove(moved[0])} (${share})` };
  }
  for (const [side, { unknown, missingFields }] of trials.entries()) {
    if (unknown === 0) continue;
    const lacking =
      missingFields.length > 0
        ? `which lack ${missingFields.map((name) => `"${name}"`).join(', ')}`
        : 'on which it throws';
    environment.log.warn(
      { operator: node.id },
      `The ${sideName(node, side)}key function of "${node.id}" cannot be tried on earlier records, ${lacking}. The ` +
        'state stays under its old keys, which is right if the keys still mean the same. If not, give the operator a ' +
        'new name() and pass --allow-dropped-state.',
    );
  }

  if (held.isPartial) {
    const tried = formatCount(rows.flat().length + sumOf(held.otherFitting, Number));
    environment.log.info(
      { operator: node.id },
      `The keys of "${node.id}" were checked on ${tried} of its rows, not on all.`,
    );
  }

  const [left, right] = saved.sources ?? [];
  return {
    samples: samples.map((texts, side) =>
      lastSamples(texts.filter((text) => trial(node, side, readSample(text)).moved.length === 0)),
    ),
    expected: rows.map((own, side) =>
      node.inputs[side]?.partitioning === 'hash'
        ? expectationOf(own, [...held.keys, ...rows.flat().map(({ key }) => key)])
        : null,
    ),
    maySwap: isJoin && (left === undefined || left.some((source) => right?.includes(source))),
  };
}

function trial({ inputs }: JobNode, side: number, rows: readonly KeyedRow[]): KeyTrial {
  const input = inputs[side];
  return input?.partitioning === 'hash'
    ? tryKeys(input.key, rows)
    : { same: 0, moved: [], unknown: 0, missingFields: [] };
}

function describeMove({ row, key }: KeyTrial['moved'][number]): string {
  return `now gives ${preview(key, 80)} for ${preview(row.value, 160)}, whose key was ${preview(row.key, 80)}`;
}

function expectationOf(rows: readonly KeyedRow[], keys: readonly unknown[]): Expectation | null {
  const keyTypes = [...new Set(keys.filter((key) => !isNullKey(key)).map(keyTypeOf))];
  const fields = rows.length === 0 ? null : fieldsOf(rows.map(({ value }) => value));
  return keyTypes.length === 0 && fields === null ? null : { keyTypes, fields };
}
