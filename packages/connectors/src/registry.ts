import type { SinkDescription, SourceDescription, UserFunction } from '@sangam/api';
import { SangamError } from '@sangam/base';
import type { SinkContext, SinkDriver } from './driver/sink-driver.ts';
import type { DriverContext, SourceDriver } from './driver/source-driver.ts';

/** Makes the driver for a description. */
export interface Connectors {
  source(description: SourceDescription, context: DriverContext): Promise<SourceDriver>;
  sink(description: SinkDescription, context: SinkContext): Promise<SinkDriver>;
}

/** By `system`. Each entry loads its module only when a job uses it, and takes its own kind of description. */
type Registry<Description, Context, Driver> = Readonly<
  Record<string, () => Promise<UserFunction<[Description, Context], Driver | Promise<Driver>>>>
>;

const SOURCES: Registry<SourceDescription, DriverContext, SourceDriver> = {
  kafka: async () => (await import('./kafka/source/kafka-source.ts')).kafkaSource,
  elements: async () => (await import('./elements/elements-source.ts')).elementsSource,
  file: async () => (await import('./file/source/file-source.ts')).fileSource,
  socket: async () => (await import('./socket/socket-source.ts')).socketSource,
  mysql: async () => (await import('./mysql/mysql-source.ts')).mySqlSource,
  custom: async () => (await import('./custom/custom-source.ts')).customSource,
};

const SINKS: Registry<SinkDescription, SinkContext, SinkDriver> = {
  kafka: async () => (await import('./kafka/sink/kafka-sink.ts')).kafkaSink,
  print: async () => (await import('./print/print-sink.ts')).printSinkDriver,
  file: async () => (await import('./file/sink/file-sink.ts')).fileSink,
  custom: async () => (await import('./custom/custom-sink.ts')).customSink,
};

async function driverOf<Description extends { readonly system: string }, Context extends DriverContext, Driver>(
  registry: Registry<Description, Context, Driver>,
  description: Description,
  context: Context,
): Promise<Driver> {
  const load = registry[description.system];
  if (load !== undefined) return (await load())(description, context);
  throw new SangamError(
    'SANGAM_INVALID_JOB',
    `'${context.name}' uses the connector '${description.system}', which this version of Sangam does not have. ` +
      'Run the workers on the version that the job was written for.',
  );
}

export const builtInConnectors: Connectors = {
  source: (description, context) => driverOf(SOURCES, description, context),
  sink: (description, context) => driverOf(SINKS, description, context),
};
