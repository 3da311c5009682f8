import { describeValue } from '@sangam/api';
import { stringifyJson } from './formats/json-stringify.ts';
import type { SourceBatch } from './source-driver.ts';

/** The part of a batch that serves records which need no decoding. */
export function decodedRecords(records: readonly unknown[]): Pick<SourceBatch, 'count' | 'read' | 'raw'> {
  return { count: records.length, read: (index) => records[index], raw: (index) => rawTextOf(records[index]) };
}

export function rawTextOf(record: unknown): string {
  try {
    return typeof record === 'string' ? record : stringifyJson(record);
  } catch {
    // The record is already being reported as bad, and that reason is the one to show.
    return describeValue(record);
  }
}
