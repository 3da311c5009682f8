import type { BuiltInSink, BuiltInSource, Sink, Source } from './description.ts';
import { checkOptions, required, rules } from './option-rules.ts';
import { type AnySchema, validatorOf } from './schema.ts';

declare module './description.ts' {
  interface SourceSystems {
    custom: CustomSource;
  }
  interface SinkSystems {
    custom: CustomSink;
  }
}

/** Records that were read together, and where to go on after them. */
export interface SourceChunk<T, Position> {
  readonly records: readonly T[];
  /** Any JSON value. It is stored in checkpoints. */
  readonly position: Position;
}

export interface SourceDefinition<T, Split, Position> {
  /** Whether every split comes to an end. */
  readonly bounded: boolean;
  /** The parts that can be read side by side, as JSON values. Without it there is one, named `'main'`. */
  readonly splits?: readonly Split[] | (() => readonly Split[] | Promise<readonly Split[]>) | undefined;
  /** Reads on from `position`, which is undefined at the start. `signal` aborts when the job stops. */
  read(
    split: Split,
    position: Position | undefined,
    signal: AbortSignal,
  ): AsyncIterable<SourceChunk<T, Position>> | Iterable<SourceChunk<T, Position>>;
  readonly schema?: AnySchema<T> | undefined;
}

export interface CustomSource extends BuiltInSource<'custom'> {
  readonly definition: SourceDefinition<unknown, unknown, unknown>;
}

/** A source of your own. A position is a number unless `read` declares another type for it. */
export function defineSource<T, Split = string, Position = number>(
  definition: SourceDefinition<T, Split, Position>,
): Source<T> {
  checkOptions('defineSource', definition, {
    bounded: required(rules.flag),
    splits: {
      wanted: 'an array, or a function that returns one',
      accepts: (value) => Array.isArray(value) || typeof value === 'function',
    },
    read: required(rules.function),
    schema: rules.schema,
  });
  const description: CustomSource = {
    system: 'custom',
    label: 'custom source',
    bounded: definition.bounded,
    hasOwnTime: false,
    canLoadFirst: definition.bounded,
    validate: validatorOf(definition.schema),
    definition,
  };
  return description;
}

/** Each method may be async. They are called one at a time. */
export interface CustomSinkWriter<T> {
  write(records: T[]): unknown;
  /** Makes all that was written durable. A checkpoint waits for it. */
  flush?(): unknown;
  close?(): unknown;
}

export interface SinkDefinition<T> {
  /** Called once in each subtask, each time that the job starts or restarts. */
  open(context: {
    readonly subtask: number;
    readonly parallelism: number;
  }): CustomSinkWriter<T> | Promise<CustomSinkWriter<T>>;
}

export interface CustomSink extends BuiltInSink<'custom'> {
  readonly definition: SinkDefinition<unknown>;
}

/** A sink of your own. It is at-least-once: after a failure, what came since the last checkpoint comes again. */
export function defineSink<T>(definition: SinkDefinition<T>): Sink<T> {
  checkOptions('defineSink', definition, { open: required(rules.function) });
  const description: CustomSink = { system: 'custom', label: 'custom sink', delivery: 'at-least-once', definition };
  return description;
}
