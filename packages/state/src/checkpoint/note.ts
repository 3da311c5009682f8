import { type Json, SangamError } from '@sangam/base';
import type { SubtaskState } from '@sangam/storage';
import { z } from 'zod';

const withNotes = z.object({ notes: z.record(z.string(), z.json()).default({}) }).catchall(z.json());

/** A small fact that a subtask saves beside its logs. It belongs to no key, and state from before it existed lacks it. */
export class Note<Value extends Json> {
  constructor(
    readonly name: string,
    private readonly schema: z.ZodType<Value>,
  ) {}

  /** What each subtask that has this note says. */
  readFrom(states: readonly SubtaskState[]): Value[] {
    return states.flatMap(({ data }) => {
      const saved = withNotes.safeParse(data).data?.notes[this.name];
      if (saved === undefined) return [];
      const parsed = this.schema.safeParse(saved);
      if (parsed.success) return [parsed.data];
      throw new SangamError(
        'SANGAM_INCOMPATIBLE_STATE',
        `The saved note "${this.name}" cannot be read. It may need a newer Sangam.`,
      );
    });
  }

  /** A copy of a subtask's state that has this note, for the checkpoint that an attempt starts from. */
  addTo({ data, files }: SubtaskState, value: Value): SubtaskState {
    const { notes, ...rest } = withNotes.parse(data);
    return { data: { ...rest, notes: { ...notes, [this.name]: z.json().parse(value) } }, files };
  }
}
