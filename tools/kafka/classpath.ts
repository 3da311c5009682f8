import { fileURLToPath } from 'node:url';
import { classpathOf } from '../java-build.ts';

/** The Java classpath of Apache Kafka's broker and clients. Maven fetches them on the first call. */
export function kafkaClasspath(): Promise<string> {
  return classpathOf(fileURLToPath(new URL('pom.xml', import.meta.url)), 'Apache Kafka');
}
