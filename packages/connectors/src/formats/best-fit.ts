import type { Choice } from '@sangam/api';
import { reasonOf } from '@sangam/base';

/** One member of a union, and how to read an input as that member. */
export interface Attempt<Input> {
  readonly choice: Choice;
  readonly read: (input: Input) => unknown;
}

/**
 * Reads an input for a union: as it is if some member takes that, or else as the first member that takes its own
 * reading. If none does, the nearest member's reading or error comes out, so that the reason speaks of that one.
 */
export function bestFit<Input>(attempts: readonly Attempt<Input>[], input: Input, asItIs: unknown): unknown {
  if (attempts.some(({ choice }) => choice.misfit(asItIs) === 0)) return asItIs;
  let nearest: { misfit: number; value?: unknown; reason?: string } = {
    misfit: Number.POSITIVE_INFINITY,
    value: asItIs,
  };
  for (const { choice, read } of attempts) {
    try {
      const value = read(input);
      const misfit = choice.misfit(value);
      if (misfit === 0) return value;
      if (misfit < nearest.misfit) nearest = { misfit, value };
    } catch (error) {
      const reason = reasonOf(error);
      const misfit = choice.misfit(asItIs);
      if (misfit <= nearest.misfit) nearest = { misfit, reason };
    }
  }
  if (nearest.reason !== undefined) throw new Error(nearest.reason);
  return nearest.value;
}
