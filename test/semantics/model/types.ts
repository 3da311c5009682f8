// The model states the rules of the joins as directly as it can, and shares no code with the engine.

export type Side = 'left' | 'right';
export type Kind = 'inner' | 'left' | 'right' | 'full';

export interface Event {
  readonly id: string;
  readonly key: unknown;
  readonly ts: number;
  /** Its own session gap, for windows with a dynamic one. */
  readonly gap?: number;
}

export type Windows = { readonly time?: 'event' | 'processing' } & (
  | { readonly type: 'tumbling'; readonly size: number; readonly offset?: number }
  | { readonly type: 'sliding'; readonly size: number; readonly slide: number; readonly offset?: number }
  | { readonly type: 'session'; readonly gap: number | 'dynamic' }
);

export interface WindowSpec {
  readonly op: 'join' | 'coGroup' | 'window';
  readonly kind?: Kind;
  readonly window: Windows;
  readonly lateness?: number;
}

export interface IntervalSpec {
  readonly op: 'interval';
  readonly kind: Kind;
  readonly lower: number;
  readonly upper: number;
  readonly lowerExclusive?: boolean;
  readonly upperExclusive?: boolean;
  readonly timestampFrom?: Side | undefined;
  readonly firstMatch?: boolean;
}

export interface AsOfSpec {
  readonly op: 'asOf';
  readonly kind: 'inner' | 'left';
  readonly within?: number | undefined;
}

export type Spec = WindowSpec | IntervalSpec | AsOfSpec;

/** One call of a join's function. A side is an event, null when it is missing, or a group. */
export interface Call {
  readonly left: Event | readonly Event[] | null;
  readonly right: Event | readonly Event[] | null;
  readonly ts: number;
  /** The start and end of the window and whether it fires again, or the two sides' times. */
  readonly context: readonly unknown[];
}

export interface Outputs {
  result(call: Call): void;
  late(side: Side, event: Event): void;
}

export interface Model {
  record(side: Side, event: Event): void;
  /** Takes a watermark above the last one, and gives the one to send on. */
  advance(watermark: number): number;
}

export function isMissing(key: unknown): boolean {
  return key === null || key === undefined || Number.isNaN(key);
}

/** Text that is equal exactly for equal keys. */
export function keyText(key: unknown): string {
  if (isMissing(key)) return 'missing';
  if (Array.isArray(key)) return JSON.stringify(key.map(keyText));
  if (typeof key === 'bigint' || (typeof key === 'number' && Number.isInteger(key))) return `number ${BigInt(key)}`;
  return `${typeof key} ${key}`;
}

export function sameKey(a: Event, b: Event): boolean {
  return !isMissing(a.key) && keyText(a.key) === keyText(b.key);
}

export function isOuter(kind: Kind | undefined, side: Side): boolean {
  return kind === side || kind === 'full';
}
