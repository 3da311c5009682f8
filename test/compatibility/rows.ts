import { fileURLToPath } from 'node:url';

export const JOB = fileURLToPath(new URL('job.ts', import.meta.url));
export const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

/** A fixture `format-N` is a savepoint of job.ts, and any other, `NAME-N`, one of jobs/NAME.ts. */
export function jobOfFixture(fixture: string): string {
  const name = fixture.replace(/-\d+$/, '');
  return name === 'format' ? JOB : fileURLToPath(new URL(`jobs/${name}.ts`, import.meta.url));
}

export function sortedLines(text: string): string[] {
  return text.split('\n').filter(Boolean).sort();
}
