import { fileURLToPath } from 'node:url';
import { javaArguments, versionIn } from '../java-build.ts';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));

/** Flink's own start scripts open these on Java 17. */
const OPENED_PACKAGES = [
  'lang',
  'net',
  'io',
  'nio',
  'text',
  'time',
  'util',
  'util.concurrent',
  'util.concurrent.atomic',
];

export function flinkVersion(): string {
  return versionIn(POM, 'flink');
}

/** The arguments of `java` that go before a main class of Flink or of `src`. The first call fetches and compiles. */
export async function flinkJavaArguments(): Promise<string[]> {
  return [
    ...OPENED_PACKAGES.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
    '--add-opens=java.base/sun.nio.ch=ALL-UNNAMED',
    ...(await javaArguments(POM, `Apache Flink ${flinkVersion()}`)),
  ];
}
