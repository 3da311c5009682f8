import type { FileSource } from '@sangam/api';
import { reasonOf } from '@sangam/base';
import type { TextBatch } from '../../text/text-batch.ts';

/** What to say of a line that looks like a comment, when the source has named no mark for them. */
export function commentAdvice(line: string, { options }: FileSource): string | undefined {
  const mark = options.comment === undefined ? /^[ \t]*(#|\/\/)/.exec(line)?.[1] : undefined;
  return mark === undefined ? undefined : `If lines that start with ${mark} are comments, set comment: '${mark}'`;
}

/** Adds that advice to the reason why such a line is a bad record. */
export function advisingOnComments(
  batch: TextBatch,
  source: FileSource,
  decode: (index: number) => unknown,
): (index: number) => unknown {
  return (index) => {
    try {
      return decode(index);
    } catch (error) {
      const advice = commentAdvice(batch.raw(index), source);
      throw advice === undefined ? error : new Error(`${reasonOf(error)}. ${advice}`);
    }
  };
}
