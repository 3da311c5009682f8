import { cpSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { DIST, ROOT } from '../../tools/build/layout.ts';
import { builtCommand, scratchFolder, startProgram } from '../../tools/command.ts';

/** Runs a copy of the package that has no types, and whose RocksDB binding is the given code, or is missing. */
async function runCopy(args: string[], binding?: string) {
  await builtCommand();
  const manifest = readFileSync(join(ROOT, 'package.json'), 'utf8');
  const copy = scratchFolder({
    'package.json': manifest,
    LICENSE: '',
    'node_modules/.keep': '',
    ...(binding && { 'node_modules/rocksdb-native/index.js': binding }),
  });
  cpSync(DIST, join(copy, 'dist'), { recursive: true, filter: (path) => path !== join(DIST, 'types') });
  const packages = new Set(Object.keys(JSON.parse(manifest).dependencies).map((name) => name.split('/')[0]));
  packages.delete('rocksdb-native');
  for (const name of packages) symlinkSync(join(ROOT, 'node_modules', name), join(copy, 'node_modules', name));
  const cwd = scratchFolder({ 'spill.ts': SPILLING_JOB });
  return startProgram(process.execPath, [join(copy, 'dist/cli.js'), ...args], { cwd, env: { NODE_PATH: '' } }).exited;
}

const SPILLING_JOB = `import { defineJob, fromElements, tumbling } from 'sangam';
export default defineJob('spill', (job) => {
  job
    .source('numbers', fromElements(Array.from({ length: 5000 }, (_, n) => n)), { timestamp: (n) => n })
    .map((n) => String(n).padEnd(1000))
    .keyBy((text) => text.trim())
    .window(tumbling('1h'))
    .flatApply(() => [])
    .print();
});
`;

it.each([
  ['is missing', undefined, 'it is not installed'],
  ['throws', "throw new Error('libatomic.so.1: no such file');", 'libatomic.so.1: no such file'],
  ['ends its process', "process.kill(process.pid, 'SIGKILL');", 'loading it ended the process with SIGKILL'],
])('sangam run fails and says why when the RocksDB binding %s', async (_, binding, reason) => {
  const { code, stderr } = await runCopy(['run', 'spill.ts', '--state-memory', '1mb'], binding);
  expect(stderr).toContain('error: The RocksDB binding rocksdb-native cannot be used');
  expect(stderr).toContain(reason);
  expect(code).toBe(1);
});

it('sangam init warns when it has no types to give the project', async () => {
  expect(await runCopy(['init'])).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/warning: .*without its types.*\n.*npm run build/),
  });
});
