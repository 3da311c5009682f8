import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DIST = join(ROOT, 'dist');

/** What users import, by the name of its file in dist/. */
export const ENTRY_POINTS = {
  index: 'packages/api/src/index.ts',
  testing: 'packages/testing/src/index.ts',
  run: 'packages/cli/src/run-job/run-job.ts',
};

const versions = z.record(z.string(), z.string()).default({});

const manifestSchema = z.object({
  name: z.string(),
  version: z.string(),
  license: z.string().optional(),
  dependencies: versions,
  devDependencies: versions,
  peerDependencies: versions,
});

export function readManifest(directory: string): z.infer<typeof manifestSchema> {
  return manifestSchema.parse(JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')));
}

/** The source file behind each name that packages import each other by. */
export function readAliases(root = ROOT): Map<string, string> {
  const { paths } = z
    .object({ compilerOptions: z.object({ paths: z.record(z.string(), z.tuple([z.string()])) }) })
    .parse(JSON.parse(readFileSync(join(root, 'tsconfig.json'), 'utf8'))).compilerOptions;
  return new Map(Object.entries(paths).map(([name, [file]]) => [name, join(root, file)]));
}
