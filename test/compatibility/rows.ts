import { fileURLToPath } from 'node:url';

export const JOB = fileURLToPath(new URL('job.ts', import.meta.url));
export const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

export function sortedLines(text: string): string[] {
  return text.split('\n').filter(Boolean).sort();
}
