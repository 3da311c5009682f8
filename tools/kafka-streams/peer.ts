import { fileURLToPath } from 'node:url';
import { javaArguments, versionIn } from '../java-build.ts';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));

export function kafkaStreamsVersion(): string {
  return versionIn(POM, 'kafka');
}

/** The arguments of `java` that go before a main class of `src`. The first call fetches and compiles. */
export function kafkaStreamsJavaArguments(): Promise<string[]> {
  return javaArguments(POM, `Kafka Streams ${kafkaStreamsVersion()}`);
}
