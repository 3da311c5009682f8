import type { TagDescriptor } from '@sangam/api';
import { type Clock, LAST_TIME } from '@sangam/base';
import type { Collector } from './collector.ts';

// An operator has one context, which it fills in again for each call. Its functions are properties, so that users may
// destructure them.

export class ResultContext {
  timestamp = Number.NaN;
  readonly output: (tag: TagDescriptor, value: unknown) => void;

  constructor(out: Collector) {
    this.output = (tag, value) => {
      if (out.calls.admits('output')) out.emitTo(`side:${tag.name}`, value, this.timestamp);
    };
  }
}

/** The key is decoded only if the function asks for it. */
export class KeyedResultContext extends ResultContext {
  readonly #readKey: () => unknown;

  constructor(out: Collector, readKey: () => unknown) {
    super(out);
    this.#readKey = () => {
      out.calls.requireOpen('ctx.key');
      return readKey();
    };
  }

  get key(): unknown {
    return this.#readKey();
  }
}

export class ProcessContext extends ResultContext {
  watermark = Number.NEGATIVE_INFINITY;
  readonly emit: (value: unknown) => void;
  readonly #clock: Clock;

  constructor(out: Collector, clock: Clock) {
    super(out);
    this.emit = (value) => {
      if (out.calls.admits('emit')) out.emit(value, this.timestamp);
    };
    this.#clock = clock;
  }

  get processingTime(): number {
    return this.#clock.now();
  }
}

/** The time for a result that has none of its own: the earliest that is not late. */
export function timeAfter(watermark: number, hasEventTime: boolean): number {
  return hasEventTime ? Math.min(Math.max(watermark + 1, -LAST_TIME), LAST_TIME) : Number.NaN;
}
