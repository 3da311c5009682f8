import type { BuiltInSink, BuiltInSource, SinkSystems, SourceSystems } from '@sangam/api';
import { SINKS, type SinkRegistry, SOURCES, type SourceRegistry } from './registry.ts';

export const wrongSource: SourceRegistry = {
  ...SOURCES,
  // @ts-expect-error The socket's driver does not take MySQL's description.
  mysql: SOURCES.socket,
};

export const wrongSink: SinkRegistry = {
  ...SINKS,
  // @ts-expect-error The file sink's driver does not take Kafka's description.
  kafka: SINKS.file,
};

interface Described {
  readonly pigeon: { readonly system: 'pigeon' };
}

// @ts-expect-error A source has a description and no driver.
export const sourceWithoutDriver: SourceRegistry<SourceSystems & Described> = SOURCES;

// @ts-expect-error A sink has a description and no driver.
export const sinkWithoutDriver: SinkRegistry<SinkSystems & Described> = SINKS;

export const driverWithoutDescription: SourceRegistry = {
  ...SOURCES,
  // @ts-expect-error No description has this system.
  pigeon: SOURCES.socket,
};

// @ts-expect-error A description must enter itself in SourceSystems.
export type UnenteredSource = BuiltInSource<'pigeon'>;

// @ts-expect-error There is a source of this system, but no sink.
export type UnenteredSink = BuiltInSink<'socket'>;
