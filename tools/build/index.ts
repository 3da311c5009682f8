import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lock } from 'proper-lockfile';
import { buildCode } from './code.ts';
import { DIST, ROOT } from './layout.ts';
import { sourceFiles } from './sources.ts';
import { buildTypes } from './types.ts';

/** A lock is renewed while it is held, so this is the wait after a build that was killed. */
const STALE_LOCK_MS = 30_000;
const PATIENT = { retries: 6000, factor: 1, minTimeout: 50 };

/** Brings dist/ up to date. Several processes may call it at once; it costs little when nothing has changed. */
export async function build({ types = false } = {}): Promise<void> {
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const release = await lock(join(ROOT, '.cache', 'build'), {
    realpath: false,
    stale: STALE_LOCK_MS,
    retries: PATIENT,
  });
  try {
    const digest = digestOfInputs();
    await unlessBuilt('code', digest, async () => {
      rmSync(DIST, { recursive: true, force: true });
      await buildCode();
    });
    if (types) await unlessBuilt('types', digest, buildTypes);
  } finally {
    await release();
  }
}

async function unlessBuilt(step: string, digest: string, run: () => Promise<void>): Promise<void> {
  const stamp = join(DIST, `.${step}.stamp`);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  await run();
  writeFileSync(stamp, digest);
}

function digestOfInputs(): string {
  const files = [
    ...['package.json', 'pnpm-lock.yaml', 'tsconfig.json'].map((name) => join(ROOT, name)),
    ...sourceFiles(join(ROOT, 'packages')),
    ...sourceFiles(join(ROOT, 'tools', 'build')),
  ];
  const hash = createHash('sha256');
  for (const file of files.filter(existsSync)) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}
