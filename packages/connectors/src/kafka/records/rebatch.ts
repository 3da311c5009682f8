import type { KafkaCompression } from '@sangam/api';
import { StoredBatch } from './batch.ts';
import { BatchBuilder, type Message } from './batch-builder.ts';
import { RecordIndex, RecordScanner } from './record-index.ts';

const ALL = Number.POSITIVE_INFINITY;

/** The messages of a batch that a sink has built. */
export function messagesOf(batch: Buffer): Message[] {
  const index = new RecordIndex(true);
  new RecordScanner(new StoredBatch(batch)).scan(index, 0, ALL, ALL);
  return Array.from({ length: index.count }, (_, at) => ({
    key: index.key(at),
    value: index.isTombstone(at) ? null : index.value(at),
    headers: index.headers(at),
    time: index.time(at),
  }));
}

/** The same messages in batches of at most this size before compression. A larger message gets one to itself. */
export function rebatch(batch: Buffer, compression: KafkaCompression, limitBytes: number): Buffer[] {
  const builder = new BatchBuilder(compression);
  const batches: Buffer[] = [];
  for (const message of messagesOf(batch)) {
    if (builder.add(message, limitBytes) <= limitBytes) continue;
    if (builder.count > 0) batches.push(builder.seal());
    if (builder.add(message, limitBytes) > limitBytes) builder.add(message, builder.add(message, 0));
  }
  return builder.count > 0 ? [...batches, builder.seal()] : batches;
}
