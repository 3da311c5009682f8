#!/usr/bin/env node
import { isSangamError } from '@sangam/base';
import { CommanderError } from 'commander';
import { flushStreams, printNote, setStatusLine } from './output/streams.ts';
import { createProgram } from './program/program.ts';

const FAILED = 1;
const WRONG_USAGE = 2;

function report(error: unknown): number {
  setStatusLine('');
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  if (isSangamError(error)) {
    printNote(`error: ${error.message}`);
    return error.code === 'SANGAM_USAGE' ? WRONG_USAGE : FAILED;
  }
  // An error of the operating system says enough. Anything else is a fault, and its stack helps to find it.
  const detail = error instanceof Error ? ('syscall' in error ? error.message : error.stack) : error;
  printNote(`error: ${detail}`);
  return FAILED;
}

// A reader that has left, as `head` does, is no fault. Commands that would write on and on watch for it themselves.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exitCode ||= report(error);
});
process.stderr.on('error', () => {});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
await flushStreams();
// The job file has run in this process, and may have left a timer or a connection open.
process.exit();
