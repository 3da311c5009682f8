import { formatTime } from '@sangam/base';
import { Note } from '@sangam/state';
import { signatureDataSchema } from '@sangam/storage';

/** The signature that state was saved under, where its operator has had other settings since. */
export const SAVED_UNDER = new Note('saved under', signatureDataSchema);

/** A sentence on what is gone for good, given the time up to which it was let go. Empty if nothing has been yet. */
export function releasedUpTo(time: number, sentence: (time: string) => string): string {
  return time === Number.NEGATIVE_INFINITY ? '' : ` ${sentence(formatTime(time, 'the end of time'))}`;
}
