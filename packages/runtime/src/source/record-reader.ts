import type { JobNode, SourceOperation } from '@sangam/api';
import { reasonOf, SangamError, userReasonOf } from '@sangam/base';
import type { SourceBatch } from '@sangam/connectors';
import type { OperatorReport } from '@sangam/protocol';
import type { NodeOutputs } from '../chain/node-outputs.ts';
import type { SplitWatermarks } from '../time/split-watermarks.ts';

const RAW_PREVIEW_LENGTH = 300;

/** Takes a source's records through its schema and its timestamp function, and deals with those that fail. */
export class RecordReader {
  bad: OperatorReport['bad'];
  private readonly validate: ((record: unknown) => unknown) | undefined;

  constructor(
    private readonly id: JobNode['id'],
    private readonly operation: SourceOperation,
    private readonly watermarks: SplitWatermarks | undefined,
    private readonly out: NodeOutputs,
  ) {
    this.validate = operation.connector.validate;
  }

  emit(batch: SourceBatch, index: number): void {
    const { validate, watermarks } = this;
    let value: unknown;
    let time = Number.NaN;
    let step: 'decode' | 'validate' | 'time' = 'decode';
    try {
      value = batch.read(index);
      step = 'validate';
      if (validate !== undefined) value = validate(value);
      step = 'time';
      if (watermarks !== undefined) time = watermarks.rule.timestamp ? watermarks.timeOf(value) : ownTime(batch, index);
    } catch (error) {
      const reason = step === 'decode' ? reasonOf(error) : userReasonOf(error);
      this.reject(batch, index, step === 'time' ? `it has no readable time: ${reason}` : reason);
      return;
    }
    (watermarks ?? this.out).emit(value, time);
  }

  private reject(batch: SourceBatch, index: number, reason: string): void {
    const position = batch.place(index);
    this.bad = { count: (this.bad?.count ?? 0) + 1, position, reason: cut(reason) };
    if (this.out.isConsumed('bad')) this.out.emitTo('bad', { raw: batch.raw(index), position, reason }, Number.NaN);
    else if (this.operation.onBadRecord === 'fail') {
      throw new SangamError(
        'SANGAM_BAD_RECORD',
        `The source "${this.id}" has a bad record at ${position}: ${reason.replace(/\.$/, '')}.\n` +
          `  The record: ${cut(batch.raw(index))}\n` +
          "  To carry on past such records, consume the source's badRecords() or set onBadRecord: 'skip' in job.source().",
      );
    }
  }
}

function ownTime(batch: SourceBatch, index: number): number {
  const time = batch.ownTimestamp?.(index) ?? Number.NaN;
  if (Number.isFinite(time)) return time;
  throw new Error('the message carries none, so the source needs a timestamp function');
}

function cut(text: string): string {
  return text.length > RAW_PREVIEW_LENGTH ? `${text.slice(0, RAW_PREVIEW_LENGTH)}…` : text;
}
