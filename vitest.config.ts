import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { LongestFirst } from './test/support/sequencer.ts';

const paths: Record<string, [string]> = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8'))
  .compilerOptions.paths;

export default defineConfig({
  resolve: {
    alias: Object.entries(paths).map(([name, [file]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(file, import.meta.url)),
    })),
  },
  test: {
    include: ['{packages,examples,bench,scripts,tools,test}/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'packages/*/template/**'],
    testTimeout: 120_000,
    hookTimeout: 180_000,
    // One more than CI has cores, since the long files mostly wait for checkpoints, servers and timeouts.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
  },
});
