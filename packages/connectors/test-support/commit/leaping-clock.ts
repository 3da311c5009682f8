import { type Clock, systemClock } from '@sangam/base';

/** Jumps to the next timer whenever nothing else is left to run. Timers of a minute or more never fire. */
export function leapingClock(): Clock {
  let nowMs = 0;
  const timers = new Set<{ atMs: number; callback(): void }>();
  const fireNext = () => {
    const [next] = [...timers].sort((a, b) => a.atMs - b.atMs);
    if (!timers.delete(next)) return;
    nowMs = next.atMs;
    next.callback();
  };
  return {
    now: () => nowMs,
    elapsedMs: () => nowMs,
    yield: systemClock.yield,
    after(delayMs, callback) {
      const timer = { atMs: nowMs + delayMs, callback };
      if (delayMs < 60_000) setImmediate(fireNext, timers.add(timer));
      return () => void timers.delete(timer);
    },
  };
}
