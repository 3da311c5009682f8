import { setTimeout as sleep } from 'node:timers/promises';

type Unmet = false | null | undefined;

export interface WaitOptions {
  readonly timeoutMs?: number;
  readonly everyMs?: number;
  /** More for the message when time runs out, such as a process's log. */
  readonly details?: () => string;
}

/**
 * Asks until the condition gives something other than false, null or undefined, and returns that. A condition that
 * throws counts as not met yet, so it may hold assertions; its last error is the cause when time runs out.
 */
export async function waitFor<T>(
  what: string,
  condition: () => T | Unmet | Promise<T | Unmet>,
  { timeoutMs = 90_000, everyMs = 50, details }: WaitOptions = {},
): Promise<T> {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    let cause: unknown;
    try {
      const value = await condition();
      if (value !== false && value !== null && value !== undefined) return value;
    } catch (error) {
      cause = error;
    }
    if (performance.now() > deadline) {
      throw new Error(`Waited ${timeoutMs} ms in vain for ${what}.${details ? `\n${details()}` : ''}`, { cause });
    }
    await sleep(everyMs);
  }
}
