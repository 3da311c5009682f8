import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const here = dirname(fileURLToPath(import.meta.url));

/** The published package: above dist/ once built, and the root of the checkout in unit tests. */
export const PACKAGE_DIRECTORY = join(here, existsSync(join(here, 'slot.js')) ? '..' : '../../..');

export const SLOT_ENTRY = join(PACKAGE_DIRECTORY, 'dist', 'slot.js');

export interface OwnManifest {
  readonly version: string;
  readonly scripts?: Record<string, string>;
  readonly dependencies: Record<string, string>;
  readonly devDependencies: Record<string, string>;
}

export function ownManifest(): OwnManifest {
  return JSON.parse(readFileSync(join(PACKAGE_DIRECTORY, 'package.json'), 'utf8'));
}
