import { dirname } from 'node:path';
import type { Plugin } from 'esbuild';
import { PACKAGE_DIRECTORY } from '../own-package.ts';

const NESTED = Symbol('nested');

/** Resolves `sangam` and `zod` beside the job, or else to the command's own copies. Tells where the API was found. */
export function suppliedPackages(onApi: (directory: string) => void): Plugin {
  return {
    name: 'supplied-packages',
    setup(build) {
      build.onResolve({ filter: /^(sangam|zod)(\/|$)/ }, async (asked) => {
        const { path, importer, resolveDir, pluginData } = asked;
        if (pluginData === NESTED) return undefined;
        // Also for a require(), or a job that uses both would get two copies of the API.
        const kind = path.startsWith('sangam') ? 'import-statement' : asked.kind;
        const resolveFrom = (directory: string) =>
          build.resolve(path, { kind, importer, resolveDir: directory, pluginData: NESTED });
        const beside = await resolveFrom(resolveDir);
        // Inside the package, `sangam` names the package itself and `zod` its dependency.
        const found = beside.errors.length === 0 ? beside : await resolveFrom(PACKAGE_DIRECTORY);
        if (found.errors.length > 0) return undefined;
        if (path === 'sangam') onApi(dirname(found.path));
        return { path: found.path, sideEffects: found.sideEffects };
      });
    },
  };
}
