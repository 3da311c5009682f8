import type { TableChange } from '@sangam/api';
import { broken } from '@sangam/base';
import { type Entry, preview } from '@sangam/records';
import type { Collector } from './collector.ts';

/** For a record of an input that the API has fed with a table. */
export function asChange(record: unknown): TableChange {
  return isChange(record) ? record : broken('a table sends changes');
}

export function isChange(record: unknown): record is TableChange {
  return typeof record === 'object' && record !== null && 'key' in record && 'value' in record;
}

/** A table has no place for a change without a key. The task counts them all, and this warns of the first. */
export class KeylessChanges {
  private hasWarned = false;

  constructor(
    private readonly operatorId: string,
    private readonly out: Collector,
  ) {}

  skips(change: Entry): boolean {
    if (!change.hasNullKey) return false;
    if (!this.hasWarned) this.warn(change);
    return true;
  }

  private warn(change: Entry): void {
    this.hasWarned = true;
    this.out.calls.supervision.log.warn(
      { operator: this.operatorId },
      `"${this.operatorId}" skips the table's change ${preview(change.value)}, and any other whose key or a part of ` +
        'it is null, undefined or NaN. Mend the key function before toTable(), or filter such records out.',
    );
  }
}
