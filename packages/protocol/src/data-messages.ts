/** Something that happens on a channel between two records. */
export interface Mark {
  /** How many of the frame's bytes come before it. */
  readonly offset: number;
  /**
   * `watermark`, `idle` and `following` carry the sender's watermark, and tell whether it is active, idle, or idle and
   * following the clock. `reached` carries the highest time of a sender that has no more event time to give, and
   * `barrier` a checkpoint id.
   */
  readonly kind: 'watermark' | 'idle' | 'following' | 'reached' | 'barrier' | 'loaded' | 'end';
  readonly value: number;
}

/** A stretch of one channel: the edge from the sending subtask to the receiving one. It costs one credit. */
export interface Frame {
  readonly type: 'frame';
  readonly edge: number;
  /** Encoded records, end to end. Nobody changes them once they are sent. */
  readonly records: Buffer;
  readonly marks: readonly Mark[];
  /** Object shapes that the receiver has not been sent yet, each a list of property names as JSON. */
  readonly shapes: readonly string[];
}

/** What passes between two slots of one attempt. */
export type DataMessage =
  | Frame
  | { readonly type: 'credit'; readonly edge: number; readonly frames: number }
  /** For each node that sets event time, the lowest watermark among the sender's splits that have unread records. */
  | { readonly type: 'pace'; readonly nodes: readonly number[]; readonly watermarks: readonly number[] };
