import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));
const SOURCES = fileURLToPath(new URL('src', import.meta.url));
const CACHE = fileURLToPath(new URL('../../.cache/flink', import.meta.url));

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
  const libraries = await resolveLibraries();
  const classes = await compile(libraries);
  return [
    ...OPENED_PACKAGES.map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
    '--add-opens=java.base/sun.nio.ch=ALL-UNNAMED',
    '-Dorg.slf4j.simpleLogger.defaultLogLevel=warn',
    '-cp',
    classes + delimiter + libraries,
  ];
}

async function resolveLibraries(): Promise<string> {
  const file = join(CACHE, `classpath-${fingerprint([POM])}`);
  if (!existsSync(file) || !readFileSync(file, 'utf8').split(delimiter).every(existsSync)) {
    console.error(`Fetching Apache Flink ${flinkVersion()} with Maven`);
    await produce(file, 'mvn', (draft) => [
      '-B',
      '-q',
      '-f',
      POM,
      'dependency:build-classpath',
      `-Dmdep.outputFile=${draft}`,
    ]);
  }
  return readFileSync(file, 'utf8');
}

async function compile(libraries: string): Promise<string> {
  const sources = readdirSync(SOURCES, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.java'))
    .map((name) => join(SOURCES, name))
    .sort();
  const classes = join(CACHE, `classes-${fingerprint([POM, ...sources])}`);
  if (!existsSync(classes)) {
    const options = ['-J-XX:TieredStopAtLevel=1', '--release', '17', '-proc:none', '-cp', libraries];
    await produce(classes, 'javac', (draft) => [...options, '-d', draft, ...sources]);
  }
  return classes;
}

/** Has a tool write a draft and then moves it into place, so that an interrupted build is never taken for a whole one. */
async function produce(target: string, tool: string, toolArguments: (draft: string) => string[]): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  const directory = mkdtempSync(join(CACHE, 'draft-'));
  const draft = join(directory, 'output');
  try {
    await promisify(execFile)(tool, toolArguments(draft));
    renameSync(draft, target);
  } catch (error) {
    const said = error instanceof Error && 'stdout' in error && 'stderr' in error && `${error.stdout}${error.stderr}`;
    throw new Error(`${tool} could not build the Flink peer, which needs JDK 17 or later and Maven.\n${said || error}`);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

function fingerprint(files: readonly string[]): string {
  const hash = createHash('sha256');
  for (const file of files) hash.update(readFileSync(file));
  return hash.digest('hex').slice(0, 12);
}
