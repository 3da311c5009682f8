import fc from 'fast-check';
import { type Script, type Spec, type Step, type Window, watermarksAfter } from './script.ts';

// Times and sizes are a few milliseconds, so that records often fall exactly on a boundary or on the watermark.
const int = (min: number, max: number) => fc.integer({ min, max });
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });
const kind = fc.constantFrom('inner', 'inner', 'left', 'right', 'full');

/** Flink wants an offset shorter than the slide. */
const withOffset = (slide: number) => maybe(int(1 - slide, slide - 1));

const WINDOWS: Record<string, fc.Arbitrary<Window>> = {
  tumbling: int(1, 12).chain((size) => withOffset(size).map((offset) => ({ type: 'tumbling', size, offset }))),
  sliding: fc
    .tuple(int(1, 12), int(1, 8))
    .chain(([size, slide]) => withOffset(slide).map((offset) => ({ type: 'sliding', size, slide, offset }))),
  session: fc.record({ type: fc.constantFrom('session', 'session', 'dynamicSession'), gap: int(1, 8) }),
};

const interval: fc.Arbitrary<Spec> = fc
  .tuple(kind, int(-8, 6), int(0, 8), fc.boolean(), fc.boolean())
  .map(([kind, lower, width, lowerExclusive, upperExclusive]) => {
    const upper = lower + width + Number(lowerExclusive) + Number(upperExclusive);
    return { op: 'interval', kind, lower, upper, lowerExclusive, upperExclusive };
  });

const coProcess: fc.Arbitrary<Spec> = fc.record({
  op: fc.constant('coProcess'),
  leftDelay: int(-2, 10),
  rightDelay: int(-2, 10),
  cancel: fc.boolean(),
  again: maybe(int(1, 6)),
  processingDelay: maybe(int(1, 6)),
});

const lateness = maybe(int(1, 10));

/** Each family with its share of the scripts. */
const FAMILIES: [name: string, share: number, specs: fc.Arbitrary<Spec>][] = [
  ...Object.entries(WINDOWS).flatMap(([name, window]): typeof FAMILIES => [
    [`${name} join`, 2, fc.record({ op: fc.constant('join'), kind, window, lateness })],
    [`${name} coGroup`, 1, fc.record({ op: fc.constant('coGroup'), window, lateness })],
  ]),
  ['interval join', 4, interval],
  ['co-process', 3, coProcess],
];

/** Flink plans each of these anew, which takes far longer than running it. */
const SQL_FAMILIES: typeof FAMILIES = [
  [
    'SQL interval join',
    1,
    fc
      .tuple(fc.constantFrom('left', 'right', 'full', 'full'), int(-8, 6), int(1, 8))
      .map(([kind, lower, width]) => ({ op: 'sqlInterval', kind, lower, upper: lower + width })),
  ],
  [
    'SQL as-of join',
    1,
    fc.record({ op: fc.constant('asOf'), kind: fc.constantFrom('inner', 'left', 'left'), within: maybe(int(0, 8)) }),
  ],
];

const AGGREGATE_FAMILIES: typeof FAMILIES = [
  ...Object.entries(WINDOWS).flatMap(([name, window]): typeof FAMILIES => [
    [`${name} aggregate`, 3, fc.record({ op: fc.constant('aggregate'), window, lateness })],
    [`${name} reduce`, 1, fc.record({ op: fc.constant('windowReduce'), window, lateness })],
  ]),
  ['running reduce', 1, fc.constant({ op: 'runningReduce' })],
];

const sqlWindow: fc.Arbitrary<Window> = fc.oneof(
  fc.record({ type: fc.constant('tumbling'), size: int(1, 12) }),
  fc.tuple(int(1, 6), int(0, 9)).map(([slide, more]) => ({ type: 'sliding' as const, size: slide + more, slide })),
  fc.record({ type: fc.constant('session'), gap: int(1, 8) }),
);

const SQL_AGGREGATE_FAMILIES: typeof FAMILIES = [
  ['SQL aggregate', 1, fc.record({ op: fc.constant('sqlAggregate'), window: sqlWindow })],
];

const move = fc.record({
  type: fc.oneof(
    { weight: 28, arbitrary: fc.constant('record') },
    { weight: 12, arbitrary: fc.constant('watermark') },
    { weight: 3, arbitrary: fc.constant('clock') },
    { weight: 1, arbitrary: fc.constant('restart') },
  ),
  side: fc.constantFrom('left', 'right'),
  both: fc.boolean(),
  key: int(0, 5),
  advance: int(0, 2),
  lag: int(0, 9),
});

const shape = fc.record({
  moves: fc.array(move, { minLength: 10, maxLength: 60, size: 'max' }),
  start: fc.oneof(int(-40, 10), int(1_700_000_000_000, 1_700_000_000_100)),
  keys: int(1, 3),
  parallelism: fc.array(int(1, 3), { minLength: 2, maxLength: 2 }),
});

function stepsFor(spec: Spec, { moves, start, keys }: typeof shape extends fc.Arbitrary<infer T> ? T : never): Step[] {
  const steps: Step[] = [];
  let now = start;
  // The probe reports the watermarks that it sees. Which input ends first is not defined, and a restore makes Flink
  // fire overdue timers, so before either both inputs move to the same new watermark.
  const level = () => spec.op === 'coProcess' && steps.push(['watermark', 'both', ++now]);
  for (const [index, { type, side, both, key, advance, lag }] of moves.entries()) {
    now += advance;
    if (type === 'record') steps.push([side, `k${key % keys}`, now - lag, `${side[0]}${index}`]);
    if (type === 'watermark') steps.push(['watermark', both ? 'both' : side, now - lag]);
    if (type === 'clock' && spec.op === 'coProcess') steps.push(['clock', 1 + lag]);
    if (type === 'restart') {
      level();
      steps.push(['restart']);
    }
  }
  level();
  return 'window' in spec && spec.window.type === 'dynamicSession' ? withoutRepeatedTimes(steps) : steps;
}

/**
 * Flink loses a session's records when a new record's window is exactly that session, which grew from a shorter one.
 * That takes a dynamic gap and a second record with the same key and time. departures.test.ts shows it.
 */
function withoutRepeatedTimes(steps: readonly Step[]): Step[] {
  return steps.filter(
    (step, index) =>
      step.length !== 4 || steps.slice(0, index).every(([, key, ts]) => key !== step[1] || ts !== step[2]),
  );
}

/** Flink SQL joins late records with whatever it still holds. departures.test.ts shows it. */
function withoutLateRecords(steps: readonly Step[]): Step[] {
  const watermarks = watermarksAfter(steps).map(({ left, right }) => Math.min(left, right));
  return steps.filter((step, index) => step.length !== 4 || step[2] > (watermarks[index] ?? -Infinity));
}

/** Each script follows from its own seed, so `randomScripts(seed, 1)` gives any one of them again. */
export function randomScripts(firstSeed: number, count: number): Script[] {
  return scriptsOf(FAMILIES, firstSeed, count, stepsFor);
}

export function randomSqlScripts(firstSeed: number, count: number): Script[] {
  return scriptsOf(SQL_FAMILIES, firstSeed, count, sqlStepsFor);
}

/** One in five is for Flink SQL. */
export function randomAggregateScripts(firstSeed: number, count: number): Script[] {
  const sqlCount = Math.floor(count / 5);
  return [
    ...scriptsOf(AGGREGATE_FAMILIES, firstSeed, count - sqlCount, stepsFor),
    ...scriptsOf(SQL_AGGREGATE_FAMILIES, firstSeed, sqlCount, sqlStepsFor),
  ];
}

/** Their times are all positive, since Flink SQL's interval join takes 0 for its first watermark. */
const sqlStepsFor: typeof stepsFor = (spec, drawn) =>
  withoutLateRecords(stepsFor(spec, { ...drawn, start: drawn.start + 100 }));

function scriptsOf(families: typeof FAMILIES, firstSeed: number, count: number, stepsOf: typeof stepsFor): Script[] {
  const turns = families.flatMap((family) => Array.from({ length: family[1] }, () => family));
  return Array.from({ length: count }, (_, index) => firstSeed + index).flatMap((seed) => {
    const turn = turns[seed % turns.length];
    if (turn === undefined) throw new Error(`A seed is a whole number, not ${seed}.`);
    const [family, , specs] = turn;
    return fc.sample(fc.tuple(specs, shape), { seed, numRuns: 1, unbiased: true }).map(([spec, drawn]) => ({
      name: `${family}, seed ${seed}`,
      spec,
      steps: stepsOf(spec, drawn),
      parallelism: drawn.parallelism,
    }));
  });
}
