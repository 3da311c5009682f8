import type { JobNode } from '@sangam/api';
import { SangamError } from '@sangam/base';
import { type Batch, Cursor, keyTypeOf, lengthAt, type Side } from '@sangam/records';
import type { StateSpace } from '@sangam/state';
import type { SlotEnvironment } from '../core/environment.ts';
import { changesBetween, describeChanges, type Fields, fieldsOf } from './fields.ts';
import {
  type Expectation,
  INPUTS,
  type InputsNote,
  lastSamples,
  MAX_SAMPLE_BYTES,
  SAMPLES_OF_AN_INPUT,
  sideName,
  writeSample,
} from './inputs-note.ts';

const MOST_COMPARED = 200;

/**
 * Samples a keyed operator's records for its checkpoints, and compares the first ones of a changed job with the state.
 * Only they show a change upstream, since the key function may be the same and be given other records.
 */
export class InputWatch {
  private readonly note: InputsNote;
  private readonly before: readonly (Expectation | null)[];
  private readonly seen: (Fields | undefined)[] = [];
  private wanted: [number, number] = [SAMPLES_OF_AN_INPUT, SAMPLES_OF_AN_INPUT];

  constructor(
    private readonly node: JobNode,
    space: StateSpace,
    private readonly environment: SlotEnvironment,
  ) {
    const fingerprint = environment.fingerprint ?? '';
    const fresh = { fingerprint, isLenient: false, maySwap: false, samples: [[], []], expected: [null, null] };
    this.note = space.restoredNotes(INPUTS)[0] ?? fresh;
    this.before = [...this.note.expected];
    space.keepNote(INPUTS, () => {
      this.wanted = [SAMPLES_OF_AN_INPUT, SAMPLES_OF_AN_INPUT];
      return this.note;
    });
  }

  /** To be called before the operator is given the batch. */
  observe(side: Side, batch: Batch): void {
    if (this.wanted[side] === 0 || this.node.inputs[side]?.partitioning !== 'hash') return;
    const expected = this.note.expected[side];
    if (expected) this.compare(side, batch, expected);
    const samples = [...(this.note.samples[side] ?? [])];
    for (const entry = new Cursor(batch); this.wanted[side] > 0 && entry.next(); this.wanted[side]--) {
      if (!entry.hasNullKey && lengthAt(entry.chunk, entry.at) <= MAX_SAMPLE_BYTES) samples.push(writeSample(entry));
    }
    this.note.samples[side] = lastSamples(samples);
  }

  private compare(side: Side, batch: Batch, { keyTypes, fields }: Expectation): void {
    const types = new Set<string>();
    const records: unknown[] = [];
    for (const entry = new Cursor(batch); records.length < MOST_COMPARED && entry.next(); ) {
      records.push(entry.value);
      if (!entry.hasNullKey) types.add(keyTypeOf(entry.key));
    }
    const now = fieldsOf(records);
    const which = `${sideName(this.node, side)}records of "${this.node.id}"`;
    this.seen[side] = now;
    this.note.expected[side] = null;

    if (this.note.maySwap && (this.hasMoved(0, 1) || this.hasMoved(1, 0))) {
      this.refuse(
        `the inputs of "${this.node.id}" have changed sides: one now has the fields of the other's buffered rows`,
      );
    } else if (types.size > 0 && keyTypes.length > 0 && !keyTypes.some((type) => types.has(type))) {
      this.refuse(
        `the ${which} now have keys of the type ${[...types].join(' or ')}, and would never find the state, whose ` +
          `keys are of the type ${keyTypes.join(' or ')}`,
      );
    }
    const changes = fields === null ? '' : describeChanges(changesBetween(fields, now));
    if (changes === '') return;
    this.warn(
      `The ${which} differ from those before the job was changed: ${changes}. Records in its state stay as they ` +
        'were saved, so its function and all that follows must take both forms until those are gone.',
    );
  }

  /** Whether the records that one side held no longer come there, and come on the other, where they did not before. */
  private hasMoved(from: Side, to: Side): boolean {
    const [held, heldOpposite] = [this.before[from]?.fields, this.before[to]?.fields];
    const [here, opposite] = [this.seen[from], this.seen[to]];
    if (!held || here === undefined || opposite === undefined) return false;
    const fitsOpposite = (fields: Fields): boolean => describeChanges(changesBetween(fields, opposite)) === '';
    return (
      changesBetween(held, here).gone.length > 0 && fitsOpposite(held) && !(heldOpposite && fitsOpposite(heldOpposite))
    );
  }

  private refuse(reason: string): void {
    const problem = `The saved state does not fit the job: ${reason}.`;
    if (this.note.isLenient) this.warn(`${problem} It is kept as it is.`);
    else {
      throw new SangamError(
        'SANGAM_INCOMPATIBLE_STATE',
        `${problem} Undo the change or, to go on without that state, give the operator a new name() and pass ` +
          '--allow-dropped-state. With that flag alone, the state is kept as it is.',
      );
    }
  }

  private warn(message: string): void {
    this.environment.log.warn({ operator: this.node.id }, message);
  }
}
