import type { KafkaSink } from '@sangam/api';
import { outOfRange, SangamError } from '@sangam/base';
import type { DriverContext } from '../../driver/source-driver.ts';
import { requestLimitOf } from '../client/connect.ts';
import { recordCountOf, StoredBatch } from '../records/batch.ts';
import type { Payload } from '../records/batch-builder.ts';
import { messagesOf, rebatch } from '../records/rebatch.ts';
import { CODE, errorOfCode } from '../wire/error-codes.ts';
import { describePartition } from '../wire/fields.ts';
import type { OutgoingBatch } from '../wire/write-requests.ts';

/** Room for a request's headers, with the longest names that they can hold. */
const REQUEST_OVERHEAD_BYTES = 2048;
const SHOWN_BYTES = 100;
const TOO_LARGE: readonly number[] = [CODE.MESSAGE_TOO_LARGE, CODE.RECORD_LIST_TOO_LARGE];
/** The refusals that may be about one record of a batch, or about its size. Nothing of such a batch is stored. */
export const CONTENT_REFUSALS: readonly number[] = [...TOO_LARGE, CODE.INVALID_TIMESTAMP, CODE.INVALID_RECORD];

/** How many bytes of batches one request may carry. */
export function requestRoomOf({ connection }: KafkaSink): number {
  return requestLimitOf(connection) - REQUEST_OVERHEAD_BYTES;
}

/**
 * Makes batches fit the broker and the sink as they are now. A checkpoint's batches were built for limits that may
 * have been hidden or have changed since, and for options that may have changed too.
 */
export class BatchFitter {
  readonly requestBytes: number;
  /** It falls when a broker finds a batch too large. */
  batchBytes: number;

  constructor(
    private readonly sink: KafkaSink,
    private readonly context: Pick<DriverContext, 'name' | 'log'>,
  ) {
    this.requestBytes = this.batchBytes = requestRoomOf(sink);
  }

  fit(batch: OutgoingBatch): OutgoingBatch[] {
    const { compression } = new StoredBatch(batch.bytes);
    const fits =
      batch.bytes.length <= this.batchBytes && (compression === 'none' || compression === this.sink.compression);
    if (fits) return [batch];
    return this.split(batch, this.batchBytes).flatMap((part) =>
      part.bytes.length <= this.requestBytes ? part : this.refuse(part, 'It is larger than maxRequestBytes allows.'),
    );
  }

  /** What to send in place of a batch that was refused with one of CONTENT_REFUSALS. */
  replace(batch: OutgoingBatch, code: number): OutgoingBatch[] {
    if (recordCountOf(batch.bytes) === 1) return this.refuse(batch, errorOfCode(code, 'take it').message);
    const halfBytes = Math.floor(batch.bytes.length / 2);
    if (TOO_LARGE.includes(code)) this.batchBytes = Math.min(this.batchBytes, halfBytes);
    return this.split(batch, halfBytes);
  }

  private split(batch: OutgoingBatch, limitBytes: number): OutgoingBatch[] {
    return rebatch(batch.bytes, this.sink.compression, limitBytes).map((bytes) => ({ ...batch, bytes }));
  }

  private refuse(batch: OutgoingBatch, reason: string): [] {
    const { key, value } = messagesOf(batch.bytes)[0] ?? outOfRange();
    const failure =
      `The sink '${this.context.name}' cannot write a record of ${batch.bytes.length} bytes to ${describePartition(batch)}. ` +
      `${reason} Its key is ${show(key)}, and its value ${show(value)}.`;
    if (this.sink.onRefusedRecord !== 'skip') {
      throw new SangamError('SANGAM_CONNECTOR', `${failure} To go on without it, set onRefusedRecord: 'skip'.`);
    }
    this.context.log.warn({}, `${failure} It is skipped.`);
    return [];
  }
}

function show(payload: Payload | null): string {
  if (payload === null) return 'null';
  const text = JSON.stringify(Buffer.from(payload).toString('utf8', 0, SHOWN_BYTES));
  return payload.length > SHOWN_BYTES ? `${text}…` : text;
}
