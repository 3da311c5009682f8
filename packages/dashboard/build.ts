import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { compileAssets } from './src/compile-assets.ts';

/** Writes the browser's files to `dashboard` under the folder that holds the built code. */
export async function buildDashboardAssets(codeDirectory: string): Promise<void> {
  const directory = join(codeDirectory, 'dashboard');
  await mkdir(directory, { recursive: true });
  for (const [name, contents] of await compileAssets()) await writeFile(join(directory, name), contents);
  await copyFile(new URL('../../node_modules/preact/LICENSE', import.meta.url), join(directory, 'LICENSE-preact.txt'));
}
