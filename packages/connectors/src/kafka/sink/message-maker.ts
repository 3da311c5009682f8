import type { KafkaSink, UserFunction } from '@sangam/api';
import type { Clock } from '@sangam/base';
import { describeValue, isSangamError, messageOf, SangamError } from '@sangam/base';
import { stringifyJson } from '../../formats/json-stringify.ts';
import type { TopicDescription } from '../client/topics.ts';
import type { Encoders } from '../formats/codec.ts';
import { NO_TIME } from '../records/batch.ts';
import type { Message, Payload } from '../records/batch-builder.ts';

const NO_HEADERS: Message['headers'] = [];
const SHOWN_CHARACTERS = 200;
const DEFAULT_MAX_AHEAD_MS = 3_600_000;

/** Turns records into messages. What the broker would refuse fails here, before a checkpoint can come to hold it. */
export class MessageMaker {
  private readonly needsKey: boolean;
  private readonly maxAheadMs: number;
  private readonly maxBehindMs: number;

  constructor(
    private readonly sink: KafkaSink,
    private readonly encoders: Encoders,
    { config }: TopicDescription,
    private readonly context: { readonly name: string; readonly clock: Clock },
  ) {
    const isTimeChecked = config.get('message.timestamp.type') !== 'LogAppendTime';
    const limitMs = (name: string, usual: number): number =>
      isTimeChecked ? Number(config.get(name) ?? usual) : Number.POSITIVE_INFINITY;
    this.needsKey = config.get('cleanup.policy')?.includes('compact') ?? false;
    this.maxAheadMs = limitMs('message.timestamp.after.max.ms', DEFAULT_MAX_AHEAD_MS);
    this.maxBehindMs = limitMs('message.timestamp.before.max.ms', Number.POSITIVE_INFINITY);
  }

  make(record: unknown, eventTime: number): Message {
    const { sink } = this;
    const key = sink.key === undefined ? null : this.call('key', this.keyOf, record);
    if (key === null && this.needsKey) {
      throw this.failure('SANGAM_CONNECTOR', 'it has no key, and the topic is compacted. Set the key option', record);
    }
    return {
      key,
      value:
        sink.value === undefined
          ? this.call('format', this.encoders.value, record)
          : this.chosenValue(sink.value, key, record),
      headers: sink.headers === undefined ? NO_HEADERS : this.call('headers', this.headersOf, record),
      time: sink.timestamp === 'event' ? this.checkTime(eventTime, record) : NO_TIME,
    };
  }

  failure(code: SangamError['code'], reason: string, record: unknown, cause?: unknown): SangamError {
    return new SangamError(
      code,
      `The sink '${this.context.name}' cannot write a record to the topic ${this.sink.topic}: ${reason}. The record: ${show(record)}`,
      { cause },
    );
  }

  private chosenValue(choose: UserFunction<[unknown]>, key: Payload | null, record: unknown): Payload | null {
    const value = this.call('value', choose, record);
    // Taking undefined for a tombstone would let a misspelt field delete every key.
    if (value === undefined || value instanceof Promise) {
      const reason = `value gave ${describeValue(value)}. Return what to write, or null for a tombstone`;
      throw this.failure('SANGAM_USER_FUNCTION', reason, record);
    }
    if (value !== null) return this.call('format', () => this.encoders.value(value), record);
    if (key !== null) return null;
    throw this.failure('SANGAM_CONNECTOR', 'value gave null, and a tombstone needs a key. Set the key option', record);
  }

  private readonly keyOf = (record: unknown): Payload | null => {
    const key = this.sink.key?.(record) ?? null;
    return key === null ? null : (this.encoders.key ?? labelOf)(key);
  };

  private readonly headersOf = (record: unknown): Message['headers'] => {
    const given = this.sink.headers?.(record) ?? {};
    if (typeof given !== 'object' || Symbol.iterator in given || given instanceof Promise) {
      throw new Error(`it must give a plain object, not ${describeValue(given)}`);
    }
    return Object.entries(given).flatMap(([name, value]) => {
      const label = labelOf(value);
      return label === null ? [] : [[name, label] as const];
    });
  };

  private call<T>(option: string, make: UserFunction<[unknown], T>, record: unknown): T {
    try {
      return make(record);
    } catch (error) {
      const code = isSangamError(error) ? error.code : 'SANGAM_USER_FUNCTION';
      throw this.failure(code, `in ${option}, ${messageOf(error).replace(/\.$/, '')}`, record, error);
    }
  }

  private checkTime(time: number, record: unknown): number {
    const aheadMs = time - this.context.clock.now();
    if (Number.isSafeInteger(time) && time >= 0 && aheadMs <= this.maxAheadMs && -aheadMs <= this.maxBehindMs)
      return time;
    const limit = time < 0 ? '1970' : `the topic's message.timestamp.${aheadMs > 0 ? 'after' : 'before'}.max.ms`;
    const reason = Number.isNaN(time) ? 'it has no event time' : `its time, ${time} ms, lies beyond ${limit}`;
    throw this.failure('SANGAM_CONNECTOR', `${reason}. Remove timestamp: 'event' to use the time of sending`, record);
  }
}

function labelOf(value: unknown): Payload | null {
  if (typeof value === 'string' || value instanceof Uint8Array) return value;
  if (value === null || value === undefined) return null;
  if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  throw new Error(`a value must be a string, a number, a boolean or bytes, not ${describeValue(value)}`);
}

function show(record: unknown): string {
  try {
    const text = stringifyJson(record);
    return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
  } catch {
    return describeValue(record);
  }
}
