import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { REQUIRE_EXTERNAL } from '@sangam/plan';
import type { Plugin } from 'esbuild';

const IN_PACKAGE = /^.*(?:^|[\\/])node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** The installed package that a file belongs to. */
export function packageOf(file: string): string | undefined {
  return IN_PACKAGE.exec(file)?.[1]?.replace('\\', '/');
}

export function externalCure(name: string): string {
  return `If ${name} cannot be bundled, pass --external ${name}, and install it wherever the job runs.`;
}

/** Leaves packages out, with everything below their names. The bundle asks its loader for them when it runs. */
export function externalPackages(names: readonly string[], jobFile: string): Plugin {
  // Relative, so that the same job gives the same bundle in any checkout.
  const folder = relative(process.cwd(), dirname(jobFile));
  return {
    name: 'external-packages',
    setup(build) {
      if (names.length === 0) return;
      build.onResolve({ filter: /^[^./]/ }, ({ path, kind, namespace }) => {
        if (!names.some((name) => path === name || path.startsWith(`${name}/`))) return undefined;
        const isImport = kind !== 'require-call' && namespace !== 'external-module';
        return { path, namespace: isImport && isEsModule(path, jobFile) ? 'external-module' : 'external' };
      });
      build.onLoad({ filter: /./, namespace: 'external' }, ({ path }) => ({
        contents: `module.exports = ${REQUIRE_EXTERNAL}(${JSON.stringify(path)}, ${JSON.stringify(folder)});`,
      }));
      // Without this step, an ES module that imports it would get the whole package for its default export.
      build.onLoad({ filter: /./, namespace: 'external-module' }, ({ path }) => ({
        contents: `export * from ${JSON.stringify(path)}; export { default } from ${JSON.stringify(path)};`,
      }));
    },
  };
}

function isEsModule(specifier: string, jobFile: string): boolean {
  let file: string;
  try {
    file = createRequire(jobFile).resolve(specifier);
  } catch {
    // Loading the job says so, if it needs the package.
    return false;
  }
  if (!file.endsWith('.js')) return file.endsWith('.mjs');
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    const manifest = join(folder, 'package.json');
    if (existsSync(manifest)) return JSON.parse(readFileSync(manifest, 'utf8')).type === 'module';
  }
  return false;
}
