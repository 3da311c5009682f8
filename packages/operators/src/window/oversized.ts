import type { WindowOperation } from '@sangam/api';
import type { SangamError } from '@sangam/base';
import { preview } from '@sangam/records';
import type { StateSpace } from '@sangam/state';

type Shape = WindowOperation['shape'];

export function oversizedCure(shape: Shape): string {
  const skip = 'call skipOversizedKeys() after window() to go on without that key, and keep the others';
  return shape === 'single' ? `use aggregate() in place of apply(), since it keeps no records, or ${skip}` : skip;
}

export function oversizedWindow(space: StateSpace, shape: Shape, key: unknown): SangamError {
  return space.tooLarge(`one window of the key ${preview(key)}`, {
    // The size is an estimate, and the advice must not fall short.
    bytes: 1.25 * (space.largeKeys.largest?.bytes ?? 0),
    otherCure: oversizedCure(shape),
  });
}
