import { fileURLToPath } from 'node:url';

export const JOB = fileURLToPath(new URL('job.ts', import.meta.url));

export const MARKER_TOPIC = 'sangam-markers';

/** What job.ts gives in all, sorted. */
export const ALL_ROWS = Array.from(
  { length: 600 },
  (_, order) => `{"order":${order},"paidAt":${order * 10 + 200}}`,
).sort();
