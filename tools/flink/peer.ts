import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { classpathOf, compile } from '../java-build.ts';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));
const SOURCES = fileURLToPath(new URL('src', import.meta.url));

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
  const version = /<flink\.version>(.+)<\/flink\.version>/.exec(readFileSync(POM, 'utf8'))?.[1];
  if (version === undefined) throw new Error(`${POM} names no flink.version.`);
  return version;
}

/** The arguments of `java` that go before a main class of Flink or of `src`. The first call fetches and compiles. */
export async function flinkJavaArguments(): Promise<string[]> {
  const what = `Apache Flink ${flinkVersion()}`;
  const sources = readdirSync(SOURCES, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.java'))
    .map((name) => join(SOURCES, name))
    .sort();
  const libraries = await classpathOf(POM, what);
  const classes = await compile(POM, sources, what);
  return [
    ...OPENED_PACKAGES.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
    '--add-opens=java.base/sun.nio.ch=ALL-UNNAMED',
    '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn',
    '-cp',
    classes + delimiter + libraries,
  ];
}
