// Shows that the simulation can fail: breaks one safeguard at a time in a scratch copy, until a seed catches it.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT } from '../../tools/build/layout.ts';
import { scratchFolder } from '../../tools/command.ts';
import { simulate } from './simulate.ts';

const MOST_SEEDS = 3000;
const COPIED = ['package.json', 'tsconfig.json', 'packages', 'test/simulation', 'test/control'];

const BREAKAGES = [
  {
    safeguard: 'barrier alignment',
    file: 'packages/runtime/src/exchange/input-gate.ts',
    intact: ' && !channel.isHeld',
    broken: '',
  },
  {
    safeguard: 'the marker check',
    file: 'packages/connectors/src/commit/output-log.ts',
    intact: 'this.confirm(endOf(this.parse(marker)).chunks);',
    broken: '',
  },
  {
    safeguard: 'fencing of job managers',
    file: 'packages/jobmanager/src/storage/epoch.ts',
    intact: 'if (newest === this.number) return;',
    broken: 'if (newest !== undefined) return;',
  },
  {
    safeguard: 'fencing of attempts',
    file: 'packages/jobmanager/src/storage/job-directory.ts',
    intact: 'if (isCreated) return;',
    broken: 'return;',
  },
  {
    safeguard: 'the pinned checkpoint',
    file: 'packages/jobmanager/src/machines/job-upgrades.ts',
    intact: 'record.pinnedId ??= Math.max(record.storedId ?? 0, checkedId);',
    broken: '',
  },
  {
    safeguard: 'recording a deploy before its commit',
    file: 'packages/jobmanager/src/attempt-host.ts',
    intact: 'await this.job.recordWriter.save();',
    broken: '',
  },
];

const copy = scratchFolder();
for (const path of COPIED) {
  cpSync(join(ROOT, path), join(copy, path), { recursive: true, filter: (file) => basename(file) !== 'node_modules' });
}
symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));

const wanted = process.argv[2] ?? '';
for (const { safeguard, file, intact, broken } of BREAKAGES.filter(({ safeguard }) => safeguard.includes(wanted))) {
  const source = readFileSync(join(ROOT, file), 'utf8');
  if (source.split(intact).length !== 2) throw new Error(`${file} no longer holds "${intact}" just once.`);
  writeFileSync(join(copy, file), source.replace(intact, broken));
  const command = ['--import', 'tsx', 'test/simulation/main.ts', '--seeds', String(MOST_SEEDS), '--stop'];
  const { stdout, stderr } = spawnSync(process.execPath, command, { cwd: copy, encoding: 'utf8' });
  writeFileSync(join(copy, file), source);

  const [, seed, reason] = /^Seed (\d+) failed: (.*)/m.exec(stdout) ?? [];
  if (seed === undefined) {
    console.log(`Without ${safeguard}: NOT caught in ${MOST_SEEDS} seeds.\n${stderr}`);
    process.exitCode = 1;
    continue;
  }
  // The same seed must pass with the safeguard in place.
  await simulate(Number(seed));
  console.log(`Without ${safeguard}: caught by seed ${seed}. ${reason}`);
}
