import type { Logger } from '@sangam/base';

/** For what holds of a whole topic, and would otherwise be said of every message or schema. */
export function warnOnce(log: Logger): (message: string) => void {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) log.warn({}, message);
    said.add(message);
  };
}
