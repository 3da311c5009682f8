import type { Mark } from '@sangam/protocol';

export type SignalKind = Mark['kind'];

/** A step of a chain. Neither call can wait: see FlowControl. */
export interface Stage {
  record(value: unknown, time: number): void;
  /** A mark on its way down the chain, in order with the records. */
  signal(kind: SignalKind, value: number): void;
}

/** The signals that carry a watermark. Each replaces the one before it. */
export type TimeSignal = Extract<SignalKind, 'watermark' | 'idle' | 'following'>;

export function isTimeSignal(kind: SignalKind): kind is TimeSignal {
  return kind === 'watermark' || kind === 'idle' || kind === 'following';
}

/** One stage that stands for any number. */
export function fanOut(stages: readonly Stage[]): Stage {
  const [only] = stages;
  if (only !== undefined && stages.length === 1) return only;
  return {
    record(value, time) {
      for (const stage of stages) stage.record(value, time);
    },
    signal(kind, value) {
      for (const stage of stages) stage.signal(kind, value);
    },
  };
}
