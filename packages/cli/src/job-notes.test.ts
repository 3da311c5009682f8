import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { JobNotes } from './job-notes.ts';

let shown: string[];

beforeEach(() => {
  shown = [];
  vi.useFakeTimers();
  vi.spyOn(process.stderr, 'write').mockImplementation((text) => shown.push(String(text)) > 0);
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.useRealTimers();
});

it('shows a warning at once, and again only after a while', () => {
  const notes = new JobNotes('warn');
  notes.info({}, 'started');
  notes.warn({ finding: 'key-types' }, 'keys differ');
  notes.warn({ finding: 'key-types' }, 'keys differ');
  expect(shown).toEqual(['warning: keys differ\n']);
  vi.advanceTimersByTime(60_000);
  notes.warn({ finding: 'key-types' }, 'keys differ');
  expect(shown).toHaveLength(2);
});

it('tells of the latest failure of a job that goes on, and leaves the last one to the error', () => {
  const notes = new JobNotes('warn');
  notes.warn({ failure: 'SANGAM_UNAVAILABLE' }, 'first');
  notes.warn({ failure: 'SANGAM_UNAVAILABLE' }, 'second');
  notes.warn({ finding: 'restarts' }, 'it restarts');
  vi.runAllTimers();
  notes.error({ failure: 'SANGAM_CONNECTOR' }, 'last');
  notes.settle({ failed: true });
  vi.runAllTimers();
  expect(shown).toEqual(['warning: second\n']);
});
