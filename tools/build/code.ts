import { chmodSync, cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { outOfRange } from '@sangam/base';
import { type BuildOptions, build } from 'esbuild';
import { withoutZodLocales } from '../../packages/cli/src/bundle/zod-locales.ts';
import { buildDashboardAssets } from '../../packages/dashboard/build.ts';
import { DIST, ROOT, readManifest } from './layout.ts';
import { licencesOf } from './licences.ts';

const COMMON = {
  absWorkingDir: ROOT,
  outdir: DIST,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  legalComments: 'none',
  logLevel: 'warning',
  metafile: true,
} satisfies BuildOptions;

/** Bundled CommonJS libraries call `require`, which an ES module lacks. */
const REQUIRE =
  "import { createRequire as __createRequire } from 'node:module';const require = __createRequire(import.meta.url);";

/**
 * The root package's `dependencies` stay outside the bundle. A library that the engine imports from `devDependencies`
 * goes inside, since one file loads much faster than hundreds. zod is both: jobs need its types and the whole of it.
 */
export async function buildCode(): Promise<void> {
  const { dependencies, peerDependencies } = readManifest(ROOT);
  const installed = Object.keys({ ...dependencies, ...peerDependencies });
  const [engine] = await Promise.all([
    build({
      ...COMMON,
      entryPoints: {
        cli: 'packages/cli/src/main.ts',
        slot: 'packages/worker/src/slot-main.ts',
        testing: 'packages/testing/src/index.ts',
      },
      splitting: true,
      chunkNames: '[name]-[hash]',
      external: installed.filter((name) => name !== 'zod'),
      banner: { js: REQUIRE },
      plugins: [withoutZodLocales],
    }),
    // On its own, because every job's bundle takes a copy, and shares zod with the job.
    build({ ...COMMON, entryPoints: { index: 'packages/api/src/index.ts' }, external: installed }),
    buildDashboardAssets(DIST),
  ]);
  chmodSync(join(DIST, 'cli.js'), 0o755);
  cpSync(join(ROOT, 'packages/cli/template'), join(DIST, 'template'), { recursive: true });
  const inputs = Object.keys(engine.metafile.inputs);
  for (const input of inputs) if (input.startsWith('packages/')) copyAssetsOf(join(ROOT, input));
  writeFileSync(join(DIST, 'THIRD-PARTY-LICENSES.txt'), licencesOf(inputs));
}

/** Chunks lie flat in dist/, so a file or folder that a module names by `new URL('./…', import.meta.url)` goes there too. */
function copyAssetsOf(module: string): void {
  for (const [, name = outOfRange()] of readFileSync(module, 'utf8').matchAll(
    /new URL\('\.\/([^']+)', import\.meta\.url\)/g,
  )) {
    const asset = join(dirname(module), name);
    if (name.endsWith('.ts') || !existsSync(asset)) continue;
    cpSync(asset, join(DIST, name), { recursive: true, filter: (path) => basename(path) !== 'node_modules' });
  }
}
