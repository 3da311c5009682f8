import { draw, scatter, text, timeOf } from './random.ts';
import type { Visit } from './records.ts';
import type { Scenario } from './scenario.ts';

const ACTIVE_USERS = 20_000;
const VISITS_PER_USER = 8;

/** Who makes each visit. */
const CROWDS = {
  /** A user's few visits are spread over about 16 seconds. */
  passing: (index: number) => Math.floor(index / VISITS_PER_USER) + draw(index, 1, ACTIVE_USERS),
  /** 3,000 users stay for about 40 visits each, and then as many others come. */
  staying: (index: number) => 3000 * Math.floor(index / (3000 * 40)) + draw(index, 1, 3000),
};

type Crowd = keyof typeof CROWDS;

/** Every fourth visit is a click and the rest are views. */
function visitOf(crowd: Crowd, index: number): Visit {
  return {
    user: `user-${scatter(CROWDS[crowd](index)).toString(16)}`,
    url: `https://example.com/page/${text(index, 16)}`,
    referrer: text(index, 18),
    at: timeOf(index, 10_000),
  };
}

export function sessionScenario(events: number, gapMs: number, crowd: Crowd = 'passing'): Scenario {
  const visit = (index: number): Visit => visitOf(crowd, index);
  const clicks = Math.floor(events / 4);
  return {
    job: 'session',
    params: { gapMs },
    dataset: {
      name: `visits-${events}-${crowd}`,
      left: { count: clicks * 3, record: (index) => visit(index + Math.floor(index / 3)) },
      right: { count: clicks, record: (index) => visit(index * 4 + 3) },
    },
    *expectedRows() {
      const latest = new Map<
        string,
        { user: string; views: number; clicks: number; firstAt: number; lastAt: number }
      >();
      for (let index = 0; index < clicks * 4; index++) {
        const { user, at } = visit(index);
        let session = latest.get(user);
        if (session === undefined || at > session.lastAt + gapMs) {
          if (session !== undefined) yield session;
          session = { user, views: 0, clicks: 0, firstAt: at, lastAt: at };
          latest.set(user, session);
        }
        session[index % 4 === 3 ? 'clicks' : 'views']++;
        session.lastAt = at;
      }
      yield* latest.values();
    },
  };
}
