/** The options that say how to read what the timestamp function returns. */
export const READING_OPTIONS = ['timestampUnit', 'timestampFormat', 'timeZone'] as const;

export const TIME_OPTIONS = [
  'timestamp',
  ...READING_OPTIONS,
  'outOfOrderness',
  'idleAfter',
  'followClock',
  'maxDrift',
  'maxFutureSkew',
  'repeatable',
] as const;

export const SOURCE_OPTIONS: readonly string[] = [...TIME_OPTIONS, 'onBadRecord', 'maxRate'];
