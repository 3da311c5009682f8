import type { Clock, Json, Logger } from '@sangam/base';
import type { FromSlot, LogEntry } from '@sangam/protocol';
import type { Redactor } from './redactor.ts';

const MOST_ENTRIES_A_SECOND = 100;

/** A logger whose entries go to the worker, without secrets and at a bounded rate. */
export function relayedLog(send: (message: FromSlot) => void, redactor: Redactor, clock: Clock): Logger {
  let entries = 0;

  function plain(_name: string, value: unknown): unknown {
    const shown = value instanceof Error ? value.message : value;
    if (typeof shown === 'bigint') return String(shown);
    return typeof shown === 'string' ? redactor.redact(shown) : shown;
  }

  function endSecond(): void {
    const leftOut = entries - MOST_ENTRIES_A_SECOND;
    entries = 0;
    if (leftOut > 0) write('warn', {}, `${leftOut} log entries were left out, as too many came at once.`);
  }

  function write(level: LogEntry['level'], given: object, message: string): void {
    if (entries++ === 0) clock.after(1000, endSecond);
    if (entries > MOST_ENTRIES_A_SECOND) return;
    const fields: Record<string, Json> = JSON.parse(JSON.stringify(given, plain));
    send({ type: 'log', entry: { level, message: redactor.redact(message), fields } });
  }

  function loggerWith(bound: object): Logger {
    const at = (level: LogEntry['level']) => (fields: object, message: string) =>
      write(level, { ...bound, ...fields }, message);
    const child = (fields: object): Logger => loggerWith({ ...bound, ...fields });
    return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error'), child };
  }

  return loggerWith({});
}
