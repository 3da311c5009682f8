import { join } from 'node:path';
import { expect } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { scratchFolder, startProgram } from '../../tools/command.ts';
import { JOIN_FILES, lines } from '../cli/harness.ts';

export const TIMEOUT_MS = 400_000;

/** As from a user's own shell, not from inside this repository's `npm test`. */
export const env = {
  ...Object.fromEntries(
    Object.keys(process.env)
      .filter((name) => /^npm_(package|lifecycle|config_local_prefix)/.test(name))
      .map((name) => [name, undefined]),
  ),
  PATH: process.env.PATH.split(':')
    .filter((directory) => !directory.startsWith(ROOT))
    .join(':'),
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_loglevel: 'warn',
};

export async function succeed(cwd: string, program: string, ...args: string[]) {
  const result = await startProgram(program, args, { cwd, env }).exited;
  expect(result.code, `${result.stdout}${result.stderr}`).toBe(0);
  return result;
}

/** Installs into a CommonJS application with these files, sees that the command works, and gives the folder. */
export async function install(packages: string[], files: Record<string, string> = {}): Promise<string> {
  const folder = scratchFolder({
    'package.json': '{ "allowScripts": { "esbuild": false, "protobufjs": false } }',
    ...files,
  });
  await succeed(folder, 'npm', 'install', ...packages);
  const { stdout } = await succeed(scratchFolder(JOIN_FILES), commandIn(folder), 'run', 'job.ts', '--parallelism', '2');
  expect(lines(stdout).sort()).toEqual(['a 500', 'b 3000']);
  return folder;
}

export const commandIn = (folder: string): string => join(folder, 'node_modules/.bin/sangam');
