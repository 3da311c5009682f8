// Every root script begins with this one, so that it works in a fresh clone that has only Node and npm.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const PNPM = 'pnpm@10.34.9';
const root = new URL('..', import.meta.url);

function read(path) {
  const url = new URL(path, root);
  return existsSync(url) ? readFileSync(url, 'utf8') : undefined;
}

const upToDate = read('node_modules/.pnpm/lock.yaml') === read('pnpm-lock.yaml');
// To prepare a dependency given as a git URL, npm installs the packages itself.
const installedByNpm = !existsSync(new URL('node_modules/.pnpm', root)) && read('node_modules/tsx/package.json');

if (!upToDate && !installedByNpm) {
  // The flags of the npm command around us, such as --dry-run, reach us as variables and are not meant for this install.
  const { npm_config_dry_run, npm_config_json, npm_config_global, ...env } = process.env;
  const { status } = spawnSync('npx', ['--yes', PNPM, 'install', '--frozen-lockfile', '--prod=false'], {
    cwd: fileURLToPath(root),
    env,
    // Standard output belongs to the script that follows.
    stdio: ['inherit', process.stderr, process.stderr],
    shell: process.platform === 'win32',
  });
  process.exitCode = status ?? 1;
}
