// The public API: what `import … from 'sangam'` gives. Programs are written against every name here.

export type { Duration } from '@sangam/base';
export { type ErrorCode, isSangamError, SangamError } from '@sangam/base';
export * from './aggregators.ts';
export * from './connectors/index.ts';
export type * from './contexts.ts';
export type { JoinKind, TimeDomain, TimestampUnit } from './graph/nodes.ts';
export { defineJob, type Job, type JobDefinition } from './job.ts';
export type { JoinKey, Key } from './keys.ts';
export { type OutputTag, outputTag } from './output-tag.ts';
export type {
  BroadcastProcessFunction,
  CoProcessFunction,
  KeyedBroadcastProcessFunction,
  KeyedProcessFunction,
  ProcessFunction,
} from './process-functions.ts';
export * from './state.ts';
export type { BroadcastOptions, BroadcastStream } from './streams/broadcast.ts';
export type { ConnectedStreams, KeyedConnectedStreams } from './streams/connect.ts';
export type { JoinResult } from './streams/join-result.ts';
export type { KeyedStream } from './streams/keyed-stream.ts';
export type { StreamWithLate } from './streams/late.ts';
export type { AsyncMapFunction, CallContext, MapAsyncOptions } from './streams/map-async.ts';
export type { BadRecord, SourceOptions, SourceStream } from './streams/source.ts';
export type { Stream } from './streams/stream.ts';
export type { Table } from './streams/table.ts';
export type { WindowResult } from './streams/windowed-stream.ts';
export type { TimeOptions, Timestamp } from './time-options.ts';
export * from './windows.ts';
