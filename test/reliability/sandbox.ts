import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { build } from '../../tools/build/index.ts';
import { ROOT } from '../../tools/build/layout.ts';
import { kafkaClasspath } from '../../tools/kafka/classpath.ts';
import { listProcesses, signalProcess } from '../../tools/processes.ts';
import { missingServices } from '../../tools/services.ts';

const NAMESPACES = ['--net', '--mount', '--pid', '--fork', '--kill-child', '--mount-proc'];
/** The shell stays as the first process, to reap the slots of killed workers. */
const INIT = 'mkdir -p /run/netns && mount -t tmpfs sangam /run/netns && ip link set lo up && "$@"; exit $?';

export interface SandboxOptions {
  /** Names from test/support/services.ts. */
  readonly needs: readonly string[];
  /** Fetches what the campaign will need, since no registry can be reached from inside. */
  readonly prepare?: () => Promise<unknown>;
}

/**
 * Starts this script again in namespaces of its own, runs the campaign there, and exits with 0 if it passed. However
 * it ends, the kernel then ends all its processes and removes its mounts and networks.
 */
export async function runInSandbox(options: SandboxOptions, campaign: () => Promise<boolean>): Promise<never> {
  try {
    const isInside = process.env.CAMPAIGN_SANDBOX === 'true' && process.ppid === 1;
    process.exit(isInside ? Number(!(await campaign())) : await enterSandbox(options));
  } catch (error) {
    console.error(error);
    process.exit(1);
  }
}

async function enterSandbox({ needs, prepare }: SandboxOptions): Promise<number> {
  const missing = missingServices().filter(({ name }) => needs.includes(name));
  for (const { name, remedy } of missing) console.error(`This needs ${name}: ${remedy}`);
  if (missing.length > 0) return 2;
  await Promise.all([build(), kafkaClasspath(), prepare?.()]);

  const scratch = mkdtempSync(join(tmpdir(), 'sangam-campaign-'));
  const script = [process.execPath, '--import', 'tsx', ...process.argv.slice(1)];
  const sandbox = spawn(
    'setpriv',
    ['--pdeathsig', 'KILL', 'unshare', ...NAMESPACES, 'bash', '-c', INIT, 'init', ...script],
    {
      cwd: ROOT,
      env: { ...process.env, CAMPAIGN_SANDBOX: 'true', TMPDIR: scratch, PATH: `${process.env.PATH}:/usr/sbin:/sbin` },
      // Out of the terminal's process group, so that Ctrl-C comes here alone.
      detached: true,
      stdio: ['ignore', 'inherit', 'inherit'],
    },
  );
  let interruptedCode: number | undefined;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      interruptedCode = 128 + constants.signals[signal];
      // Killing the first process, and not unshare, makes unshare wait until all the others are gone.
      const first = listProcesses().find(({ parent }) => parent === sandbox.pid);
      if (first === undefined || !signalProcess(first.pid, 'SIGKILL')) sandbox.kill('SIGKILL');
    });
  }
  try {
    const [code] = await once(sandbox, 'exit');
    return interruptedCode ?? code ?? 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}
