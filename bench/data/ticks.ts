// A visit in every millisecond, with sides and users taking turns. The fewer the users, the more each has at once.
import { text, timeOf } from './random.ts';
import type { Visit } from './records.ts';
import type { Dataset, Scenario } from './scenario.ts';

function ticks(events: number, users: number): { dataset: Dataset; all(): Iterable<Visit> } {
  const count = Math.floor(events / 2);
  const tick = (index: number): Visit => ({
    user: `user-${index % users}`,
    url: `https://example.com/page/${text(index, 16)}`,
    referrer: text(index, 18),
    at: timeOf(index, 1000),
  });
  return {
    dataset: {
      name: `ticks-${events}-${users}`,
      left: { count, record: (index) => tick(2 * index) },
      right: { count, record: (index) => tick(2 * index + 1) },
    },
    *all() {
      for (let index = 0; index < 2 * count; index++) yield tick(index);
    },
  };
}

/** Every visit is a session of its own, which is kept for `latenessMs`. It takes at least two users. */
export function keptSessionsScenario(events: number, users: number, latenessMs: number): Scenario {
  const { dataset, all } = ticks(events, users);
  return {
    job: 'session',
    params: { gapMs: 1, latenessMs },
    dataset,
    *expectedRows() {
      for (const { user, at } of all()) yield { user, views: 1 - (at % 2), clicks: at % 2, firstAt: at, lastAt: at };
    },
  };
}

/** Every visit sets a timer, so that `waitMs` of them are pending. */
export function timersScenario(events: number, users: number, waitMs: number): Scenario {
  const { dataset, all } = ticks(events, users);
  return {
    job: 'timers',
    params: { waitMs },
    dataset,
    *expectedRows() {
      for (const { user, at } of all()) yield { user, firedAt: at + waitMs };
    },
  };
}
