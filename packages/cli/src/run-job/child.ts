// The process that `runJob` starts. It is the command, reporting to a program.
import { isSangamError, messageOf } from '@sangam/base';
import { summarize } from '@sangam/diagnosis';
import { CommanderError } from 'commander';
import { flushStreams, printNote } from '../output/streams.ts';
import { createProgram } from '../program/program.ts';
import type { RunAudience } from '../run-audience.ts';
import { watchStopSignals } from '../signals.ts';
import { failureView, findingView } from '../views/job.ts';
import { NO_ROWS, type Outcome, type ToChild } from './messages.ts';

// A caller that dies leaves no job behind.
const askedToStop = new Promise<void>((resolve) => {
  process.on('message', ({ type }: ToChild) => type === 'stop' && resolve());
  process.on('disconnect', resolve);
});
const args = await new Promise<readonly string[]>((resolve) => {
  process.on('message', (message: ToChild) => message.type === 'run' && resolve(message.args));
});

async function run(): Promise<Outcome> {
  // It stays so if the state directory holds a job that has finished.
  let outcome: Outcome = { summary: { state: 'finished', ...NO_ROWS } };
  const cutShort = (message: string) => () => {
    outcome = {
      failure: { code: 'SANGAM_UNAVAILABLE', message: `The job was ended without a checkpoint, ${message}.` },
    };
  };
  process.stdout.on('error', cutShort('since standard output was closed'));
  const audience: RunAudience = {
    watchStopSignals() {
      const { first, second } = watchStopSignals();
      return {
        first: Promise.race([first, askedToStop]),
        second: second.then(cutShort('by a second signal')),
        acknowledge() {},
      };
    },
    showProgress: () => ({ close: async () => {} }),
    async reportEnd(api, job) {
      const { state } = job;
      if (state !== 'finished' && state !== 'stopped') {
        const failure = job.failures.at(-1);
        const message = failure === undefined ? `Job ${job.name} is ${state}.` : failureView(failure);
        outcome = { failure: { code: failure?.code ?? 'SANGAM_REFUSED', message } };
        return;
      }
      for (const finding of await api.why(job.id)) if (finding.level === 'warning') printNote(findingView(finding));
      const { rowsIn, rowsOut, late, bad } = summarize(job);
      outcome = { summary: { state, rowsIn, rowsOut, late, bad } };
    },
  };
  const program = createProgram(audience);
  for (const command of program.commands) command.configureOutput({ outputError() {} });
  await program.parseAsync(args, { from: 'user' });
  return outcome;
}

function failureOf(error: unknown): Outcome {
  const message = messageOf(error);
  if (error instanceof CommanderError)
    return { failure: { code: 'SANGAM_USAGE', message: message.replace(/^error: /, '') } };
  return { failure: { code: isSangamError(error) ? error.code : 'SANGAM_INTERNAL', message } };
}

process.stderr.on('error', () => {});
const outcome = await run().catch(failureOf);
await flushStreams();
// The job file has run in this process, and may have left a timer or a connection open.
process.send?.(outcome, () => process.exit());
