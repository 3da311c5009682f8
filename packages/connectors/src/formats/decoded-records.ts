import { describeValue, type Json } from '@sangam/base';
import type { SourceBatch } from '../driver/source-driver.ts';
import { stringifyJson } from './json-stringify.ts';

/** The part of a batch that serves records which need no decoding. */
export function decodedRecords(records: readonly unknown[]): Pick<SourceBatch, 'count' | 'read' | 'raw'> {
  return { count: records.length, read: (index) => records[index], raw: (index) => rawTextOf(records[index]) };
}

/** Tells that a live source is up and waiting, so that it can go idle before it has had a record. */
export function waitingBatch(position: Json): SourceBatch {
  return { ...decodedRecords([]), place: () => '', position, caughtUp: true, loaded: false };
}

export function rawTextOf(record: unknown): string {
  try {
    return typeof record === 'string' ? record : stringifyJson(record);
  } catch {
    // The record is already being reported as bad, and that reason is the one to show.
    return describeValue(record);
  }
}
