import type { UserFunction } from '../user-function.ts';
import type { Choice, Field } from './schema-fields.ts';

/** What the engine knows of any source. Each system adds its options, under its own `system` name. */
export interface SourceDescription {
  readonly system: string;
  /** Shown in plans and pages, so it holds no credential. */
  readonly label: string;
  readonly bounded: boolean;
  /** Whether records come with a time of their own, as Kafka's messages do. */
  readonly hasOwnTime: boolean;
  /** Whether the source can tell when it has delivered all that existed at the job's first start. */
  readonly canLoadFirst: boolean;
  /** Applies the schema to a decoded record and returns the result. Throws the reason for a record that fails. */
  readonly validate?: UserFunction<[record: unknown]> | undefined;
  /** What the schema expects of each field. */
  readonly fields?: readonly Field[];
  /** The same for each member, if the schema is a union of objects. */
  readonly variants?: readonly Choice[];
}

/** What the engine knows of any sink. */
export interface SinkDescription {
  readonly system: string;
  /** Shown in plans and pages, so it holds no credential. */
  readonly label: string;
  /** An exactly-once sink shows its output only when a checkpoint completes. */
  readonly delivery: 'exactly-once' | 'at-least-once';
  /** Gives a key. The records of one key then reach one subtask, through an exchange, and so keep their order. */
  readonly routeBy?: UserFunction<[record: unknown]> | undefined;
}

/** The description of each kind of source, by system. Each connector's file adds its own entry. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to.
export interface SourceSystems {}

/** The same for sinks. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to.
export interface SinkSystems {}

/** What a connector's description extends. It compiles once the system has an entry, which then needs a driver. */
export interface BuiltInSource<System extends keyof SourceSystems> extends SourceDescription {
  readonly system: System;
}

export interface BuiltInSink<System extends keyof SinkSystems> extends SinkDescription {
  readonly system: System;
}

/** A source of `T`. The function is never there: it only carries the type. */
export type Source<T, Description = SourceDescription> = Description & { readonly produces?: () => T };

/** A sink for `T`. The function is never there: it only carries the type. */
export type Sink<T, Description = SinkDescription> = Description & { readonly accepts?: (record: T) => void };
