import type { SinkDescription, SourceDescription } from '../connectors/description.ts';
import type { UserFunction } from '../user-function.ts';

export type JoinKind = 'inner' | 'left' | 'right' | 'full';
export type TimeDomain = 'event' | 'processing';
export type TimestampUnit = 's' | 'ms' | 'us' | 'ns';

/** The outputs of a node besides its results. A user's side output is `side:` and its tag's name. */
export type OutputName = 'main' | 'bad' | 'late-left' | 'late-right' | `side:${string}`;

export interface Port {
  readonly node: number;
  readonly output: OutputName;
}

/** One logical input. It has several ports when it is a union. */
export type Input = { readonly ports: readonly Port[] } & (
  | { readonly partitioning: 'forward' }
  | { readonly partitioning: 'broadcast' }
  | { readonly partitioning: 'hash'; readonly key: UserFunction<[record: unknown]> }
);

/** How a stream gets its event time. Durations are whole milliseconds, with defaults filled in. */
export interface TimeRule {
  /** Null takes the source's own time. */
  readonly timestamp: UserFunction<[record: unknown]> | null;
  readonly unit: TimestampUnit;
  readonly format: string | null;
  readonly timeZone: string;
  /** Set if no zone was given, so that UTC is only assumed. */
  readonly assumesUtc?: true;
  /** Null when the input is unsorted: it has no watermark until it ends. */
  readonly outOfOrdernessMs: number | null;
  readonly idleAfterMs: number | null;
  readonly followClock: boolean;
  /** Null takes the default from the joins that the stream feeds. May be Infinity. */
  readonly maxDriftMs: number | null;
  /** May be Infinity. */
  readonly maxFutureSkewMs: number;
  /** Whether a record beyond `outOfOrdernessMs` goes to the output `late-left`. A job of the first release lacks it. */
  readonly repeatable?: boolean;
}

/** A tumbling window is one whose slide equals its size. */
export interface FixedWindows {
  readonly type: 'fixed';
  readonly time: TimeDomain;
  readonly sizeMs: number;
  readonly slideMs: number;
  readonly offsetMs: number;
}

/** Tumbling windows by a zone's clock, or of whole months. */
export interface CalendarWindows {
  readonly type: 'calendar';
  readonly time: TimeDomain;
  /** The size is `count` of these, on the clock. */
  readonly unit: 'ms' | 'month';
  readonly count: number;
  readonly offsetMs: number;
  readonly timeZone: string;
}

export interface SessionWindows {
  readonly type: 'session';
  readonly time: TimeDomain;
  /** A function returns a duration, which is checked for each record. */
  readonly gap: number | UserFunction<[record: unknown]>;
}

export type Windows = FixedWindows | CalendarWindows | SessionWindows;

/** The function of a join or window. With `flat`, it returns an iterable of results. */
export interface Apply {
  readonly fn: UserFunction<unknown[]>;
  readonly flat: boolean;
}

/** A process function. Its methods are called on the object, so they may use `this`. */
export interface ProcessFunctions {
  open?(): unknown;
  close?(): unknown;
  record?(value: unknown, ctx: unknown): unknown;
  left?(value: unknown, ctx: unknown): unknown;
  right?(value: unknown, ctx: unknown): unknown;
  broadcast?(value: unknown, ctx: unknown): unknown;
  onTimer?(time: number, ctx: unknown): unknown;
}

export interface SourceOperation {
  readonly kind: 'source';
  readonly connector: SourceDescription;
  readonly time: TimeRule | null;
  /** How the schema's dates are read, in a source without event time. */
  readonly dateRule?: TimeRule;
  readonly onBadRecord: 'fail' | 'skip';
  readonly maxRate: number | null;
}

/** Inputs: left and right by hash, or one for the shape `single`. */
export interface WindowOperation {
  readonly kind: 'window';
  /** A join kind calls `apply(l, r, ctx)`, `coGroup` `apply(lefts, rights, ctx)`, `single` `apply(records, ctx)`. */
  readonly shape: JoinKind | 'coGroup' | 'single';
  readonly windows: Windows;
  readonly latenessMs: number;
  /** A bundle of the first release has none. */
  readonly skipsOversized?: boolean;
  readonly apply: Apply;
}

/** Inputs: one by hash (`record`), or two (`left` and `right`). */
export interface KeyedProcessOperation {
  readonly kind: 'keyed-process';
  readonly functions: ProcessFunctions;
  readonly inTimeOrder?: boolean | undefined;
}

/** Inputs: the records, forward or by hash (`record`), then the broadcast side (`broadcast`). */
export interface BroadcastProcessOperation {
  readonly kind: 'broadcast-process';
  readonly functions: ProcessFunctions;
  readonly loadFirst: boolean;
  /** Only where the records come by hash. */
  readonly inTimeOrder?: boolean | undefined;
}

/** Operations without state. Each has one forward input. */
export type StatelessOperation =
  | { readonly kind: 'map'; readonly fn: UserFunction<[record: unknown]> }
  | { readonly kind: 'filter'; readonly fn: UserFunction<[record: unknown]> }
  | { readonly kind: 'flat-map'; readonly fn: UserFunction<[record: unknown]> }
  | { readonly kind: 'to-table'; readonly fn: UserFunction<[record: unknown]> }
  | { readonly kind: 'process'; readonly functions: ProcessFunctions }
  | { readonly kind: 'assign-timestamps'; readonly time: TimeRule; readonly onBadRecord: 'fail' | 'skip' };

export interface SinkOperation {
  readonly kind: 'sink';
  readonly connector: SinkDescription;
}

/** The operations that keep records, by kind. A join adds its own entry from the file that has its call. */
export interface StatefulOperations {
  window: WindowOperation;
  'keyed-process': KeyedProcessOperation;
  'broadcast-process': BroadcastProcessOperation;
}

type BasicOperation = SourceOperation | StatelessOperation | SinkOperation;

export type Operations = { [Op in BasicOperation as Op['kind']]: Op } & StatefulOperations;
export type OperationOf<Kind extends keyof Operations> = Operations[Kind];
export type StatefulOperation = StatefulOperations[keyof StatefulOperations];
export type Operation = Operations[keyof Operations];

const BASIC_KINDS: Record<BasicOperation['kind'], true> = {
  source: true,
  map: true,
  filter: true,
  'flat-map': true,
  'to-table': true,
  process: true,
  'assign-timestamps': true,
  sink: true,
};

/** Every kind keeps records unless it is listed above, so a new one cannot be taken for one without state. */
export function isStateful<Op extends { readonly kind: keyof Operations }>(
  operation: Op,
): operation is Extract<Op, { readonly kind: keyof StatefulOperations }> {
  return !Object.hasOwn(BASIC_KINDS, operation.kind);
}

export interface JobNode<Op extends Operation = Operation> {
  /** Its position in the job. A node's inputs come before it. */
  readonly index: number;
  /** Shown to users. For a source, a sink or a stateful operator it is unique, and state is saved under it. */
  readonly id: string;
  readonly inputs: readonly Input[];
  /** Whether its results have event time. Without it, their timestamp is NaN. */
  readonly hasEventTime: boolean;
  readonly operation: Op;
}

/** What a table sends to the operators that read it. */
export interface TableChange<K = unknown, Row = unknown> {
  readonly key: K;
  /** Null deletes the key. */
  readonly value: Row | null;
}

/** A job with its functions. Only the command, slots and tests hold one; a job manager sees just the graph. */
export interface BuiltJob {
  readonly name: string;
  readonly nodes: readonly JobNode[];
}

/** What `ctx.state()` is given. */
export interface StateDescriptor {
  readonly kind: 'value' | 'list' | 'map' | 'broadcast';
  readonly name: string;
  readonly ttlMs: number | null;
}

/** What `ctx.output()` is given. */
export interface TagDescriptor {
  readonly name: string;
}
