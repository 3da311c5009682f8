import fc from 'fast-check';
import type { Event, Kind, Side, Spec, Windows } from './model/types.ts';
import type { Conditions, Step } from './script.ts';

const between = (min: number, max: number) => fc.integer({ min, max });

/** `SEED` and `SCALE` (a factor on the number of scripts) turn the quick run into a campaign. */
export function runs(count: number): fc.Parameters<unknown> {
  return { seed: Number(process.env.SEED ?? 1), numRuns: Math.ceil(count * Number(process.env.SCALE ?? 1)) };
}

export const conditions: fc.Arbitrary<Conditions> = fc.record(
  { parallelism: between(1, 3), spill: fc.boolean(), maxParallelism: fc.constantFrom(128, 3, 7) },
  { noNullPrototype: true },
);

export const kinds = fc.constantFrom<Kind>('inner', 'left', 'right', 'full');

export const WINDOWS = {
  tumbling: fc.record({ type: fc.constant('tumbling'), size: between(1, 12), offset: between(-15, 15) }),
  sliding: fc.record({
    type: fc.constant('sliding'),
    size: between(1, 14),
    slide: between(1, 8),
    offset: between(-9, 9),
  }),
  session: fc.record({ type: fc.constant('session'), gap: between(1, 7) }),
  'dynamic session': fc.record({ type: fc.constant('session'), gap: fc.constant('dynamic') }),
} satisfies Record<string, fc.Arbitrary<Windows>>;

export const anyWindows = fc.oneof(...Object.values<fc.Arbitrary<Windows>>(WINDOWS));

export const lateness = fc.oneof(fc.constant(0), between(0, 15));

export function intervalSpecs(kind: fc.Arbitrary<Kind>): fc.Arbitrary<Spec> {
  return fc
    .tuple(kind, between(-12, 8), between(0, 14), fc.boolean(), fc.boolean())
    .map(([kind, lower, width, lowerExclusive, upperExclusive]) => {
      const upper = lower + width + Number(lowerExclusive) + Number(upperExclusive);
      return { op: 'interval', kind, lower, upper, lowerExclusive, upperExclusive };
    });
}

const sides = fc.constantFrom<Side>('left', 'right');

export const timedSpecs: fc.Arbitrary<Spec> = fc
  .tuple(intervalSpecs(kinds), sides)
  .map(([spec, timestampFrom]) => ({ ...spec, timestampFrom }));

export const firstMatchSpecs: fc.Arbitrary<Spec> = fc
  .tuple(intervalSpecs(fc.constantFrom('inner', 'left')), fc.option(sides, { nil: undefined, freq: 2 }))
  .map(([spec, timestampFrom]) => ({ ...spec, timestampFrom, firstMatch: true }));

export const asOfSpecs: fc.Arbitrary<Spec> = fc.record({
  op: fc.constant('asOf'),
  kind: fc.constantFrom('inner', 'left'),
  within: fc.option(between(0, 15), { nil: undefined }),
});

/** Every two-input operator, without allowed lateness. */
export const anySpec: fc.Arbitrary<Spec> = fc.oneof(
  fc.record({ op: fc.constantFrom('join', 'coGroup'), kind: kinds, window: anyWindows }),
  intervalSpecs(kinds),
  asOfSpecs,
);

export const PLAIN_KEYS = ['a', 'a', 'a', 'b', 'b', 'c'];
export const JOIN_KEYS = [...PLAIN_KEYS, ...PLAIN_KEYS, null, undefined, Number.NaN];

interface ScriptOptions<Extra> {
  readonly sources: readonly string[];
  readonly keys: readonly unknown[];
  /** More fields for each record. */
  readonly extra?: fc.Arbitrary<Extra>;
  /** The most records in one push. */
  readonly batch?: number;
  /** Adds steps that move the clock by this much. */
  readonly tick?: number;
}

/**
 * Scripts in which time drifts forward while records and watermarks scatter around it, so that records come early,
 * on the watermark, a little behind it and far too late. A watermark may be lower than the last.
 */
export function scripts<Extra extends object = object>(
  options: ScriptOptions<Extra>,
): fc.Arbitrary<Step<Event & Extra>[]> {
  const { sources, keys, extra = fc.constant({} as Extra), batch = 4, tick } = options;
  const source = fc.constantFrom(...sources);
  const record = fc.record({ key: fc.constantFrom(...keys), skew: between(-11, 9), gap: between(1, 9), extra });
  const move = fc.oneof(
    { weight: 12, arbitrary: fc.record({ source, records: fc.array(record, { minLength: 1, maxLength: batch }) }) },
    { weight: 2, arbitrary: fc.record({ sources: source.map((name) => [name]), lag: between(0, 9) }) },
    { weight: 4, arbitrary: fc.record({ sources: fc.constant(sources), lag: between(0, 9) }) },
    { weight: 1, arbitrary: fc.record({ restart: between(1, 3) }) },
    { weight: tick === undefined ? 0 : 5, arbitrary: fc.constant({ clock: tick ?? 0 }) },
  );
  const moves = fc.array(fc.tuple(between(0, 4), move), { maxLength: 36, size: 'max' });

  return fc.tuple(fc.constantFrom(0, -30, 1_616_760_540_000), moves).map(([origin, list]) => {
    let now = origin;
    let count = 0;
    return list.flatMap(([drift, next]): Step<Event & Extra>[] => {
      now += drift;
      if ('lag' in next) return next.sources.map((name) => ({ watermark: name, time: now - next.lag }));
      if (!('records' in next)) return [next];
      const records = next.records.map(({ key, skew, gap, extra }) => ({
        id: `${next.source}${count++}`,
        key,
        ts: now + skew,
        gap,
        ...extra,
      }));
      return [{ push: next.source, records }];
    });
  });
}

/** In some of the scripts, one of the sources ends early and the others go on. */
export function withEarlyEnd<Record>(
  steps: fc.Arbitrary<Step<Record>[]>,
  sources: readonly string[],
): fc.Arbitrary<Step<Record>[]> {
  return fc.tuple(steps, fc.constantFrom(...sources), fc.nat(60)).map(([script, source, countAfter]) => {
    if (countAfter >= script.length) return script;
    const endAt = script.length - countAfter;
    const rest = script.slice(endAt).filter((step) => !('push' in step && step.push === source));
    return [...script.slice(0, endAt), { end: source }, ...rest];
  });
}
