import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { LongestFirst } from './test/support/sequencer.ts';

const paths: Record<string, [string]> = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8'))
  .compilerOptions.paths;

/** Their input keeps coming by the clock, so beside other tests they fall behind and take several times as long. */
const ALONE = ['test/cluster/kafka.test.ts', 'test/cluster/recovery.test.ts'];

export default defineConfig({
  resolve: {
    alias: Object.entries(paths).map(([name, [file]]) => ({
      find: new RegExp(`^${name}$`),
      replacement: fileURLToPath(new URL(file, import.meta.url)),
    })),
  },
  test: {
    projects: [
      {
        extends: true,
        test: {
          name: 'side by side',
          include: ['{packages,examples,bench,scripts,tools,test}/**/*.test.ts'],
          exclude: ['**/node_modules/**', 'packages/*/template/**', ...ALONE],
        },
      },
      { extends: true, test: { name: 'alone', include: ALONE, maxWorkers: 1, sequence: { groupOrder: 1 } } },
    ],
    testTimeout: 120_000,
    hookTimeout: 180_000,
    // One more than CI has cores, since the long files mostly wait for checkpoints, servers and timeouts.
    maxWorkers: 3,
    sequence: { sequencer: LongestFirst },
  },
});
