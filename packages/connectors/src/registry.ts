import type { SinkDescription, SinkSystems, SourceDescription, SourceSystems } from '@sangam/api';
import { SangamError } from '@sangam/base';
import type { SinkContext, SinkDriver } from './driver/sink-driver.ts';
import type { DriverContext, SourceDriver } from './driver/source-driver.ts';

/** Makes the driver for a description. */
export interface Connectors {
  source(description: SourceDescription, context: DriverContext): Promise<SourceDriver>;
  sink(description: SinkDescription, context: SinkContext): Promise<SinkDriver>;
}

/**
 * One entry for each system that has a description, whose driver takes that description. An entry loads its module
 * only when a job uses it.
 */
type Registry<Systems, Context, Driver> = {
  readonly [System in keyof Systems]: () => Promise<
    (description: Systems[System], context: Context) => Driver | Promise<Driver>
  >;
};

export type SourceRegistry<Systems = SourceSystems> = Registry<Systems, DriverContext, SourceDriver>;
export type SinkRegistry<Systems = SinkSystems> = Registry<Systems, SinkContext, SinkDriver>;

export const SOURCES: SourceRegistry = {
  kafka: async () => (await import('./kafka/source/kafka-source.ts')).kafkaSource,
  elements: async () => (await import('./elements/elements-source.ts')).elementsSource,
  file: async () => (await import('./file/source/file-source.ts')).fileSource,
  socket: async () => (await import('./socket/socket-source.ts')).socketSource,
  mysql: async () => (await import('./mysql/mysql-source.ts')).mySqlSource,
  postgres: async () => (await import('./postgres/postgres-source.ts')).postgresSource,
  custom: async () => (await import('./custom/custom-source.ts')).customSource,
};

export const SINKS: SinkRegistry = {
  kafka: async () => (await import('./kafka/sink/kafka-sink.ts')).kafkaSink,
  print: async () => (await import('./print/print-sink.ts')).printSinkDriver,
  file: async () => (await import('./file/sink/file-sink.ts')).fileSink,
  mysql: async () => (await import('./mysql/mysql-sink.ts')).mySqlSink,
  postgres: async () => (await import('./postgres/postgres-sink.ts')).postgresSink,
  custom: async () => (await import('./custom/custom-sink.ts')).customSink,
};

/** Each description bears the name that it is entered under. */
type BySystem<Systems> = { readonly [System in keyof Systems]: { readonly system: System } };

/** A description comes out of a job's bundle, which another version may have built, so its name is all that tells. */
function isRegistered<Systems extends BySystem<Systems>, Context, Driver>(
  registry: Registry<Systems, Context, Driver>,
  description: { readonly system: PropertyKey },
): description is Systems[keyof Systems] & { readonly system: keyof Systems } {
  return Object.hasOwn(registry, description.system);
}

async function driverOf<Systems extends BySystem<Systems>, Context extends DriverContext, Driver>(
  registry: Registry<Systems, Context, Driver>,
  description: { readonly system: string },
  context: Context,
): Promise<Driver> {
  if (isRegistered(registry, description)) {
    const system: keyof Systems = description.system;
    return (await registry[system]())(description, context);
  }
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
