import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, readManifest } from '../../tools/build/layout.ts';
import { sangam, scratchFolder } from '../../tools/command.ts';
import { JOIN_FILES } from '../cli/harness.ts';

/** Notes each module that any process of a run loads, of either kind. */
const RECORDER = {
  'hooks.mjs': `import { appendFileSync } from 'node:fs';
    export function load(url, context, next) {
      appendFileSync(new URL('loaded', import.meta.url), url + '\\n');
      return next(url, context);
    }`,
  'record.cjs': `const Module = require('node:module');
    if (require('node:worker_threads').isMainThread) Module.register('./hooks.mjs', 'file://' + __filename);
    process.on('exit', () => require('node:fs').appendFileSync(__dirname + '/loaded', Object.keys(require.cache).join('\\n') + '\\n'));`,
};

async function librariesOf(files, ...flags) {
  const recorder = scratchFolder(RECORDER);
  const env = { NODE_OPTIONS: `--no-deprecation --require ${join(recorder, 'record.cjs')}` };
  const { code, stderr } = await sangam(['run', 'job.ts', ...flags], { cwd: scratchFolder(files), env });
  expect(code, stderr).toBe(0);
  const loaded = readFileSync(join(recorder, 'loaded'), 'utf8');
  return Object.keys(readManifest(ROOT).dependencies).filter((name) => loaded.includes(`/node_modules/${name}/`));
}

it('loads no library of a connector that the job does not use, and gRPC only between slots', async () => {
  const alone = await librariesOf(JOIN_FILES);
  expect(alone).toEqual(['@node-rs/crc32', 'esbuild']);
  const two = await librariesOf(JOIN_FILES, '--parallelism', '2');
  expect(two.filter((name) => !alone.includes(name))).toEqual(['@grpc/grpc-js', 'protobufjs']);
});
