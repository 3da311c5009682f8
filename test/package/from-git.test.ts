import { execFileSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { scratchFolder } from '../../tools/command.ts';
import { install, succeed, TIMEOUT_MS } from './install.ts';

it(
  'installs from a git URL',
  async () => {
    // A repository of the working tree, so that changes are tested before they are committed.
    const repository = scratchFolder();
    const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
      cwd: ROOT,
      encoding: 'utf8',
    });
    for (const file of files.split('\0').filter((name) => name !== '' && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, file), join(repository, file));
    }
    await succeed(repository, 'git', 'init');
    await succeed(repository, 'git', 'add', '--all');
    await succeed(
      repository,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@example.invalid',
      'commit',
      '-m',
      'Copy',
    );
    await install([`git+file://${repository}`]);
  },
  TIMEOUT_MS,
);
