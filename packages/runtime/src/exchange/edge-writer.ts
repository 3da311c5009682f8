import type { JobNode, UserFunction } from '@sangam/api';
import { outOfRange, SangamError } from '@sangam/base';
import { describeOperation, synchronous, traitsOf, userFailure } from '@sangam/operators';
import type { Edge } from '@sangam/plan';
import {
  type ByteWriter,
  beginEntry,
  endEntry,
  firstHashOf,
  isNullKey,
  KeyEncoder,
  keyGroupOf,
  keyGroupsOf,
  MAX_ENTRY_BYTES,
  preview,
  subtaskOfKeyGroup,
  UnfitError,
  writeValue,
} from '@sangam/records';
import type { FlowControl } from '../core/flow-control.ts';
import { isTimeSignal, type SignalKind, type Stage } from '../core/stage.ts';
import { nodeAt, type TaskSetup } from '../core/task-setup.ts';
import { ChannelWriter } from './channel-writer.ts';

/** Encodes the records that leave a task by one edge, and puts each on the channel or channels where it belongs. */
export class EdgeWriter implements Stage {
  private readonly channels: ChannelWriter[];
  private readonly target: JobNode;
  private readonly keyOf: UserFunction<[record: unknown]> | undefined;
  private readonly takesNullKeys: boolean;
  private readonly marginMs: number;
  private readonly key = new KeyEncoder();
  private readonly keyGroups: number;
  private readonly channelOfGroup: (ChannelWriter | undefined)[];

  constructor(
    edge: Edge,
    flow: FlowControl,
    private readonly setup: TaskSetup,
  ) {
    const { subtask, plan } = setup.assignment;
    const { parallelism, keyGroups } = plan;
    const receivers = edge.partitioning === 'forward' ? [subtask] : Array.from({ length: parallelism }, (_, n) => n);
    this.channels = receivers.map((receiver) => new ChannelWriter(edge.index, receiver, setup.network, flow));
    this.target = nodeAt(setup.job, plan.vertices[edge.toVertex]?.nodes[0]);
    const input = this.target.inputs[edge.input] ?? outOfRange();
    this.keyOf = input.partitioning === 'hash' ? input.key : undefined;
    const traits = traitsOf(describeOperation(this.target.operation));
    this.takesNullKeys = traits?.nullKeys === 'unmatched';
    // Every edge makes the room, since an operator's results may lie just behind its watermark as a source's records do.
    this.marginMs = setup.environment.manualWatermarks ? 0 : (traits?.marginMs ?? 0);
    this.keyGroups = keyGroups;
    this.channelOfGroup = Array.from(
      { length: keyGroups },
      (_, group) => this.channels[subtaskOfKeyGroup(group, parallelism, keyGroups)],
    );
    // A record without a key is filed under this subtask's first hash, should it ever have to wait in state.
    this.key.hash = firstHashOf(keyGroupsOf(subtask, parallelism, keyGroups).first, keyGroups);
  }

  record(value: unknown, time: number): void {
    if (this.keyOf === undefined) {
      for (const channel of this.channels) this.write(channel, value, time);
      return;
    }
    this.encodeKey(this.keyOf, value);
    const channel = this.channelOfGroup[keyGroupOf(this.key.hash, this.keyGroups)] ?? outOfRange();
    this.write(channel, value, time);
  }

  signal(kind: SignalKind, value: number): void {
    const sent = isTimeSignal(kind) ? value - this.marginMs : value;
    for (const channel of this.channels) channel.mark(kind, sent);
  }

  private encodeKey(keyOf: UserFunction<[record: unknown]>, value: unknown): void {
    let key: unknown;
    try {
      key = keyOf(value);
      if (isNullKey(key) && this.takesNullKeys) this.encodeNullKey(key);
      else this.key.encode(key);
    } catch (error) {
      synchronous(this.target.id, key);
      if (!(error instanceof UnfitError)) throw userFailure(this.target.id, error, value, 'key function');
      throw new SangamError(
        'SANGAM_INVALID_JOB',
        `In "${this.target.id}", the key of ${preview(value)} has ${error.message}.`,
      );
    }
  }

  /** Such a key matches nothing, so it is made unique: no two attempts start from a checkpoint with the same id. */
  private encodeNullKey(key: unknown): void {
    const { checkpoint, assignment } = this.setup;
    this.key.encodeNull(key, checkpoint.id * this.keyGroups + assignment.subtask, this.setup.nextSerial());
  }

  private write(channel: ChannelWriter, value: unknown, time: number): void {
    const { records } = channel;
    const { hash, spelling, writer: key } = this.key;
    const at = beginEntry(records, hash, time, key.length, spelling);
    records.copy(key.chunk, 0, key.length);
    try {
      writeValue(records, value);
    } catch (error) {
      throw this.refuse(records, at, error, value);
    }
    if (records.length - at > MAX_ENTRY_BYTES) {
      const tooLarge = new UnfitError(`${records.length - at} bytes, and the limit is ${MAX_ENTRY_BYTES}`);
      throw this.refuse(records, at, tooLarge, value);
    }
    endEntry(records, at);
    channel.wrote();
  }

  /** Takes back a half-written entry, since a user's function further up may catch the error and go on. */
  private refuse(records: ByteWriter, at: number, error: unknown, value: unknown): SangamError {
    records.length = at;
    if (!(error instanceof UnfitError)) return userFailure(this.target.id, error, value, 'input');
    return new SangamError(
      'SANGAM_INVALID_JOB',
      `The record ${preview(value)} for "${this.target.id}" has ${error.message}.`,
    );
  }
}
