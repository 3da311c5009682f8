// Writes the code for proto/*.proto into packages/transport/src/generated, or into the directory that is given.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PBJS = createRequire(import.meta.url).resolve('protobufjs-cli/bin/pbjs');
const LEFT_OUT = ['create', 'verify', 'convert', 'delimited', 'typeurl', 'service'].map((part) => `--no-${part}`);
const BANNER = '// Made from proto/ by "npm run proto". Do not edit.\n';

const target = process.argv[2] ?? join(ROOT, 'packages/transport/src/generated');
const sources = readdirSync(join(ROOT, 'proto')).filter((name) => name.endsWith('.proto'));
const module = [
  '--target',
  'static-module',
  '--wrap',
  'esm',
  '--dependency',
  'protobufjs/minimal.js',
  '--root',
  'sangam',
];
const output = ['--dts', '--out', join(target, 'messages.js')];

mkdirSync(target, { recursive: true });
execFileSync(process.execPath, [PBJS, ...module, '--null-semantics', ...LEFT_OUT, ...output, ...sources.sort()], {
  cwd: join(ROOT, 'proto'),
  stdio: 'inherit',
});

// pbjs needs its comments to derive the types, but they would treble the size of both files.
for (const file of ['messages.js', 'messages.d.ts'].map((name) => join(target, name))) {
  const code = readFileSync(file, 'utf8').replace(/^ *\/\*[\s\S]*?\*\/\n/gm, '');
  writeFileSync(file, BANNER + code.replace(/^import Long .*\n/m, '').replace(/\n{2,}/g, '\n'));
}
