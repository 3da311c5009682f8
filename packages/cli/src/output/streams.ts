import { Writable } from 'node:stream';
import { safeText } from './text.ts';

/** Results go to standard output. */
export function printResult(text: string): void {
  process.stdout.write(`${safeText(text)}\n`);
}

/** JSON leaves some control characters bare. Their escapes read back as the same text. */
export function printJson(value: unknown): void {
  printResult(JSON.stringify(value, null, 2));
}

let statusLine = '';
const ERASE_LINE = '\r\x1b[K';

/** Everything else goes to standard error, above the status line. */
export function printNote(text: string): void {
  process.stderr.write(`${statusLine && ERASE_LINE}${safeText(text)}\n${statusLine}`);
}

/** Replaces the line at the foot of the terminal. An empty text removes it. */
export function setStatusLine(text: string): void {
  if (text === statusLine) return;
  statusLine = text;
  process.stderr.write(`${ERASE_LINE}${text}`);
}

/** Resolves once all that was written has left the process, which matters when a stream is a pipe. */
export async function flushStreams(): Promise<void> {
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
}

/** Resolves when standard output can take no more, as when `head` has had enough. */
export function outputClosed(): Promise<void> {
  return new Promise((resolve) => process.stdout.once('error', () => resolve()));
}

/** Standard output for a job's own rows. On a terminal they push the status line down instead of mixing with it. */
export function rowOutput(): Writable {
  if (!process.stdout.isTTY || !process.stderr.isTTY) return process.stdout;
  return new Writable({
    write(rows: Buffer, _, done) {
      const shown = statusLine;
      setStatusLine('');
      process.stdout.write(rows, done);
      if (rows.at(-1) === 0x0a) setStatusLine(shown);
    },
  });
}
