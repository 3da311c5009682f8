// Fetches and builds what the test broker and the peers run on, once, into .cache.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './build/layout.ts';

const CACHE = join(ROOT, '.cache', 'java');

/** The classpath of a pom's dependencies, which `what` names for a person. Maven fetches them on the first call. */
export async function classpathOf(pom: string, what: string): Promise<string> {
  const file = cachePath('classpath', [pom]);
  if (!existsSync(file) || !readFileSync(file, 'utf8').split(delimiter).every(existsSync)) {
    const goal = ['-B', '-q', '-f', pom, 'dependency:build-classpath'];
    await produce(file, `fetch ${what}`, 'mvn', (draft) => [...goal, `-Dmdep.outputFile=${draft}`]);
  }
  return readFileSync(file, 'utf8');
}

/** The folder of these sources' classes. */
export async function compile(pom: string, sources: readonly string[], what: string): Promise<string> {
  const classes = cachePath('classes', [pom, ...sources]);
  if (!existsSync(classes)) {
    const options = ['-J-XX:TieredStopAtLevel=1', '--release', '17', '-proc:none', '-cp', await classpathOf(pom, what)];
    await produce(classes, `compile against ${what}`, 'javac', (draft) => [...options, '-d', draft, ...sources]);
  }
  return classes;
}

/** The value of a pom's property `NAME.version`. */
export function versionIn(pom: string, name: string): string {
  const version = new RegExp(`<${name}\\.version>(.+)</`).exec(readFileSync(pom, 'utf8'))?.[1];
  if (version === undefined) throw new Error(`${pom} names no ${name}.version.`);
  return version;
}

/** The arguments of `java` that go before a main class of a pom's dependencies, or of the folder `src` beside it. */
export async function javaArguments(pom: string, what: string): Promise<string[]> {
  const folder = join(dirname(pom), 'src');
  const sources = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.java'))
    .map((name) => join(folder, name))
    .sort();
  const libraries = await classpathOf(pom, what);
  const classes = await compile(pom, sources, what);
  return ['-Dorg.slf4j.simpleLogger.defaultLogLevel=warn', '-cp', classes + delimiter + libraries];
}

/** Has a tool write a draft and then moves it into place, so that an interrupted build is never taken for a whole one. */
async function produce(
  target: string,
  aim: string,
  tool: string,
  toolArguments: (draft: string) => string[],
): Promise<void> {
  console.error(`Running ${tool} to ${aim}`);
  mkdirSync(CACHE, { recursive: true });
  const directory = mkdtempSync(join(CACHE, 'draft-'));
  const draft = join(directory, 'output');
  try {
    await promisify(execFile)(tool, toolArguments(draft));
    renameSync(draft, target);
  } catch (error) {
    const said = error instanceof Error && 'stdout' in error && 'stderr' in error && `${error.stdout}${error.stderr}`;
    throw new Error(`${tool} could not ${aim}. Are JDK 17 or later and Maven installed?\n${said || error}`);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

function cachePath(kind: string, inputs: readonly string[]): string {
  const hash = createHash('sha256');
  for (const file of inputs) hash.update(readFileSync(file));
  return join(CACHE, `${kind}-${hash.digest('hex').slice(0, 12)}`);
}
