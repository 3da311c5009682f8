import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const POM = fileURLToPath(new URL('pom.xml', import.meta.url));
const CACHE = fileURLToPath(new URL('../../.cache/kafka', import.meta.url));

/** The Java classpath of Apache Kafka's broker and clients. Maven fetches them on the first call. */
export async function kafkaClasspath(): Promise<string> {
  const file = join(CACHE, `classpath-${createHash('sha256').update(readFileSync(POM)).digest('hex').slice(0, 12)}`);
  const isWhole = existsSync(file) && readFileSync(file, 'utf8').split(delimiter).every(existsSync);
  if (!isWhole) await resolveInto(file);
  return readFileSync(file, 'utf8');
}

async function resolveInto(file: string): Promise<void> {
  mkdirSync(CACHE, { recursive: true });
  // Two test files may get here at once.
  const draft = `${file}.${randomUUID()}`;
  try {
    await promisify(execFile)('mvn', [
      '-B',
      '-q',
      '-f',
      POM,
      'dependency:build-classpath',
      `-Dmdep.outputFile=${draft}`,
    ]);
  } catch (error) {
    const output = error instanceof Error && 'stdout' in error ? `${error.message}\n${error.stdout}` : String(error);
    throw new Error(`Maven could not fetch Apache Kafka. Are Java 17 or later and mvn installed?\n${output}`);
  }
  renameSync(draft, file);
}
