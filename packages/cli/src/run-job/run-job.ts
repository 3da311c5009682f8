// `sangam/run`.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { PACKAGE_DIRECTORY } from '../own-package.ts';
import { NO_ROWS, type Outcome, type RunSummary, type ToChild } from './messages.ts';
import { argumentsOf, type RunJobOptions } from './options.ts';

export type { RunJobOptions, RunSummary };

/**
 * `sangam run` as a function. It rejects with the job's error. The job gets processes of its own, so that neither it nor
 * the caller can block or crash the other.
 */
export async function runJob(file: string | URL, options: RunJobOptions = {}): Promise<RunSummary> {
  const args = argumentsOf(file, options);
  const { signal } = options;
  if (signal?.aborted) return { state: 'stopped', ...NO_ROWS };

  const child = fork(join(PACKAGE_DIRECTORY, 'dist', 'run-child.js'), {
    execArgv: [],
    stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
  });
  // A child that has ended takes no message, and its end is what is reported.
  const send = (message: ToChild) => child.send(message, () => {});
  const stop = () => send({ type: 'stop' });
  const outcomes: Outcome[] = [];
  child.on('message', (outcome: Outcome) => outcomes.push(outcome));
  send({ type: 'run', args });
  signal?.addEventListener('abort', stop);
  const [exitCode, killedBy] = await once(child, 'close').finally(() => signal?.removeEventListener('abort', stop));

  const ending = `The process of the job ${file} ended with ${killedBy ?? `the exit code ${exitCode}`} before the job did.`;
  const [outcome = { failure: { code: 'SANGAM_UNAVAILABLE', message: ending } }] = outcomes;
  if ('summary' in outcome) return outcome.summary;
  throw Object.assign(new Error(outcome.failure.message), { name: 'SangamError', code: outcome.failure.code });
}
