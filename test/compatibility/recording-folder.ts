import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { BuiltPackage } from './built-package.ts';

/** Bundles, job records and the file sink's state hold absolute paths, so they are made in a place that names no one. */
export const RECORDED_IN = '/tmp/sangam-fixture';

export async function inRecordingFolder(release: BuiltPackage, record: (sangam: BuiltPackage) => Promise<void>) {
  // This fails if another recording is under way.
  mkdirSync(RECORDED_IN);
  try {
    // Beside the job, so that a bundle and its source map do not name the release's checkout.
    for (const name of ['package.json', 'dist']) {
      cpSync(join(release.root, name), join(RECORDED_IN, 'node_modules/sangam', name), { recursive: true });
    }
    await record(release.with({ cwd: RECORDED_IN }));
  } finally {
    rmSync(RECORDED_IN, { recursive: true });
  }
}
