import type { Logger } from '@sangam/base';
import { LOG_LEVELS, type LogLevel } from './options/flags.ts';
import { printNote } from './output/streams.ts';

/** A failure that ends the job soon after is told once, as the command's error, and not for each attempt. */
const FAILURE_DELAY_MS = 10_000;
const REPEAT_AFTER_MS = 30_000;
const MOST_REMEMBERED = 1000;

const PREFIXES = { debug: 'debug', info: 'info', warn: 'warning', error: 'warning' };

/** Shows a job's log to a person who is watching it: plain lines, and none twice in a short time. */
export class JobNotes implements Logger {
  private readonly shownAtMs = new Map<string, number>();
  private held: { readonly line: string; readonly timer: NodeJS.Timeout } | undefined;

  constructor(private readonly least: LogLevel) {}

  readonly debug = (fields: object, message: string): void => this.add('debug', fields, message);
  readonly info = (fields: object, message: string): void => this.add('info', fields, message);
  readonly warn = (fields: object, message: string): void => this.add('warn', fields, message);
  readonly error = (fields: object, message: string): void => this.add('error', fields, message);
  readonly child = (): Logger => this;

  /** Shows the failure that was held back, unless the job's own error is about to. */
  settle({ failed }: { failed: boolean }): void {
    clearTimeout(this.held?.timer);
    if (this.held && !failed) this.show(this.held.line);
    this.held = undefined;
  }

  private add(level: LogLevel, fields: object, message: string): void {
    if (LOG_LEVELS.indexOf(level) < LOG_LEVELS.indexOf(this.least)) return;
    // This finding only repeats the failure, for those who did not see it.
    if ('finding' in fields && fields.finding === 'restarts') return;
    const line = `${PREFIXES[level]}: ${message}`;
    if (!('failure' in fields)) this.show(line);
    else
      this.held = {
        line,
        timer: this.held?.timer ?? setTimeout(() => this.settle({ failed: false }), FAILURE_DELAY_MS),
      };
  }

  private show(line: string): void {
    const now = performance.now();
    if (now - (this.shownAtMs.get(line) ?? Number.NEGATIVE_INFINITY) < REPEAT_AFTER_MS) return;
    if (this.shownAtMs.size >= MOST_REMEMBERED) this.shownAtMs.clear();
    this.shownAtMs.set(line, now);
    printNote(line);
  }
}
