import { execFile } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { messageOf, SangamError } from '@sangam/base';

export const STATE_BINDINGS = ['rocksdb-native', 'rocksdb'] as const;
export type StateBinding = (typeof STATE_BINDINGS)[number];

const PROBE_TIMEOUT_MS = 60_000;
const PROBE_SCRIPT = `try { require(process.argv[1]); } catch (error) {
  console.log((error.cause ?? error).message);
  process.exitCode = 1;
}`;

const CURES: Record<StateBinding, string> = {
  'rocksdb-native':
    'On Linux it needs glibc 2.34 or later and libatomic (the package libatomic1 on Debian and Ubuntu). ' +
    'On Alpine or an older glibc, use Node 20, run `npm install rocksdb` and pass --state-binding rocksdb.',
  rocksdb:
    'It is optional (`npm install rocksdb`), and works only on Node 20: on Node 22 and later it aborts the process. ' +
    'Leave out --state-binding to use rocksdb-native.',
};

const requireHere = createRequire(import.meta.url);

/** Loads a binding into this process. `Exports` is the caller's description of it. */
export function loadBinding<Exports>(binding: StateBinding): Exports {
  const path = locate(binding);
  try {
    return requireHere(path);
  } catch (error) {
    throw unusable(binding, messageOf(error instanceof Error ? (error.cause ?? error) : error));
  }
}

/** Rejects, with the cause and the cure, unless a binding loads. It is tried in a child, since loading can abort. */
export async function probeBinding(binding: StateBinding): Promise<void> {
  const args = ['-e', PROBE_SCRIPT, locate(binding)];
  const options = { timeout: PROBE_TIMEOUT_MS, env: { ...process.env, NODE_OPTIONS: '' } };
  await new Promise<void>((resolve, reject) => {
    execFile(process.execPath, args, options, (error, stdout) => {
      if (error === null) resolve();
      else if (error.killed) reject(unusable(binding, `it did not load within ${PROBE_TIMEOUT_MS / 1000} s`));
      else if (error.signal) reject(unusable(binding, `loading it ended the process with ${error.signal}`));
      else reject(unusable(binding, stdout || error.message));
    });
  });
}

/** The optional binding may be installed beside Sangam or, when Sangam is global, in the user's project. */
function locate(binding: StateBinding): string {
  try {
    return requireHere.resolve(binding, { paths: [dirname(fileURLToPath(import.meta.url)), '.'] });
  } catch {
    throw unusable(binding, 'it is not installed', binding === 'rocksdb' ? CURES.rocksdb : 'Install sangam again.');
  }
}

function unusable(binding: StateBinding, reason: string, cure = CURES[binding]): SangamError {
  const where = `Node ${process.versions.node} (${process.platform} ${process.arch})`;
  const [firstLine] = reason.trim().split('\n');
  return new SangamError(
    'SANGAM_USAGE',
    `The RocksDB binding ${binding} cannot be used on ${where}: ${firstLine}. ${cure}`,
  );
}
