import { chmodSync, cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { outOfRange } from '@sangam/base';
import { type BuildOptions, build } from 'esbuild';
import { withoutZodLocales } from '../../packages/cli/src/bundle/zod-locales.ts';
import { buildDashboardAssets } from '../../packages/dashboard/build.ts';
import { DIST, ENTRY_POINTS, ROOT, readManifest } from './layout.ts';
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
  sourcemap: true,
} satisfies BuildOptions;

/** Bundled CommonJS libraries call `require`, which an ES module lacks. */
const REQUIRE =
  "import { createRequire as __createRequire } from 'node:module';const require = __createRequire(import.meta.url);";

const MODULE_URL = '__moduleUrl';

/**
 * The root package's `dependencies` stay outside the bundle, where a user's audit and overrides reach them. All that
 * speaks a network protocol is among them. A library that the engine imports from `devDependencies` goes inside.
 * zod is both: jobs need its types and the whole of it, and each slot starts sooner on one file than on its hundred.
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
        'run-child': 'packages/cli/src/run-job/child.ts',
        testing: ENTRY_POINTS.testing,
        run: ENTRY_POINTS.run,
      },
      splitting: true,
      chunkNames: '[name]-[hash]',
      external: installed.filter((name) => name !== 'zod'),
      banner: { js: REQUIRE },
      plugins: [withoutZodLocales],
    }),
    // On its own, because every job's bundle takes a copy, and shares zod with the job.
    build({ ...COMMON, entryPoints: { index: ENTRY_POINTS.index }, external: installed }),
    // For Jest in its default mode, which has neither require() of an ES module nor import().
    build({
      ...COMMON,
      entryPoints: ENTRY_POINTS,
      format: 'cjs',
      outExtension: { '.js': '.cjs' },
      external: installed,
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': MODULE_URL },
      banner: { js: `'use strict';const ${MODULE_URL} = require('node:url').pathToFileURL(__filename).href;` },
      // The maps of the ES modules have the same text.
      sourcesContent: false,
    }),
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
