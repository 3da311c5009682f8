import type { Clock, Logger } from '@sangam/base';
import type { LogEntry } from '@sangam/protocol';

const KEPT_ENTRIES = 1000;
const LONGEST_MESSAGE = 4000;
/** Keeps sequences rising when a job manager takes over from one whose last entries were never stored. */
const ENTRIES_PER_EPOCH = 1e9;

/** The latest entries about one job. */
export class JobLog {
  private sequence: number;

  constructor(
    private readonly entries: LogEntry[],
    epoch: number,
    private readonly clock: Clock,
    private readonly logger: Logger,
  ) {
    this.sequence = (epoch - 1) * ENTRIES_PER_EPOCH;
  }

  /** Keeps an entry and writes it to the job manager's own log. */
  write(level: LogEntry['level'], message: string, fields: LogEntry['fields'] = {}): void {
    this.logger[level](fields, message);
    if (level !== 'debug') this.keep({ level, message, fields });
  }

  /** Keeps an entry that a worker has written to its log. */
  keep({ level, message, fields }: Pick<LogEntry, 'level' | 'message' | 'fields'>): void {
    const at = this.clock.now();
    this.entries.push({ sequence: ++this.sequence, at, level, message: message.slice(0, LONGEST_MESSAGE), fields });
    if (this.entries.length > KEPT_ENTRIES) this.entries.shift();
  }

  after(sequence: number): LogEntry[] {
    return this.entries.filter((entry) => entry.sequence > sequence);
  }
}
