import { type Logger, silentLogger } from '@sangam/base';

/** Shows each of a job's warnings once, where a test runner puts it beside the test. */
export function consoleWarnings(): Logger {
  const shown = new Set<string>();
  const log: Logger = {
    ...silentLogger,
    warn(_fields, message) {
      if (!shown.has(message)) console.warn(`warning: ${message}`);
      shown.add(message);
    },
    child: () => log,
  };
  return log;
}
