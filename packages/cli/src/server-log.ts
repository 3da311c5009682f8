import type { Logger } from '@sangam/base';
import { pino } from 'pino';
import type { LogLevel } from './options/flags.ts';

/** JSON lines on standard error. */
export function serverLog(name: string, level: LogLevel): Logger {
  return pino({ name, level }, process.stderr);
}
