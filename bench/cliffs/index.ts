import { CALL_CLIFFS } from './calls.ts';
import type { Cliff } from './cliff.ts';
import { DAILY_SUM } from './daily-sum.ts';
import { FILE_CLIFFS } from './file-jobs.ts';
import { RUNNING_CLIFFS } from './running-jobs.ts';

export const CLIFFS = { ...FILE_CLIFFS, ...RUNNING_CLIFFS, ...CALL_CLIFFS, 'daily-sum': DAILY_SUM } satisfies Record<
  string,
  Cliff
>;

export type CliffName = keyof typeof CLIFFS;
