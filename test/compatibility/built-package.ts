import { join } from 'node:path';
import { build } from '../../tools/build/index.ts';
import { ROOT } from '../../tools/build/layout.ts';
import { type CommandOptions, type RunningCommand, startProgram } from '../../tools/command.ts';
import { listProcesses, signalProcess } from '../../tools/processes.ts';
import { waitFor } from '../../tools/wait.ts';

/** A built checkout, of a release or of the present sources, used only as a user can use it. */
export class BuiltPackage {
  constructor(
    readonly root: string,
    private readonly options: CommandOptions = {},
  ) {}

  static async present(): Promise<BuiltPackage> {
    await build({ types: true });
    return new BuiltPackage(ROOT);
  }

  with({ cwd = this.options.cwd, env }: CommandOptions): BuiltPackage {
    return new BuiltPackage(this.root, { cwd, env: { ...this.options.env, ...env } });
  }

  start(...args: string[]): RunningCommand {
    return startProgram(process.execPath, [join(this.root, 'dist/cli.js'), ...args], this.options);
  }

  /** Gives what the command printed, and rejects if it fails. */
  async run(...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.start(...args).exited;
    if (code !== 0) throw new Error(`sangam ${args.join(' ')} exited with ${code}: ${stderr}`);
    return stdout.trim();
  }

  async json(...args: string[]) {
    return JSON.parse(await this.run(...args, '--json'));
  }

  /** A job manager and one worker, on free loopback ports. */
  async startServers(storage: string, slots: number) {
    const jobManager = await this.serve('jobmanager', '--storage', storage, '--port', '0');
    const address = `127.0.0.1:${jobManager.listening.port}`;
    const client = this.with({ env: { SANGAM_JOBMANAGER: address } });
    const worker = await client.serve('worker', '--slots', String(slots));
    const slotPids = () => listProcesses().flatMap(({ pid, parent }) => (parent === worker.pid ? [pid] : []));
    const kill = async () => {
      for (const pid of [jobManager.pid, ...slotPids(), worker.pid]) signalProcess(pid, 'SIGKILL');
      await Promise.all([jobManager.exited, worker.exited]);
    };
    /** Waits for a job's status to meet a condition, and gives up at once if the job fails without that. */
    const until = async (id: string, what: string, isMet: (status) => unknown) => {
      const look = () => client.json('status', id).then((job) => (isMet(job) || job.state === 'failed') && job);
      const job = await waitFor(`${id} ${what}`, look, { everyMs: 300, details: jobManager.stderr });
      if (!isMet(job)) throw new Error(`${id} failed: ${job.failures.at(-1)?.message}`);
      return job;
    };
    return { jobManager, worker, address, client, slotPids, until, kill };
  }

  private async serve(...args: string[]) {
    const server = this.start(...args, '--http-port', '0');
    const line = () => /^.*"msg":"listening".*\n/m.exec(server.stderr())?.[0];
    await waitFor(`the ${args[0]} to start`, () => line() ?? server.child.exitCode !== null);
    if (line() === undefined) throw new Error(`The ${args[0]} ended while starting: ${server.stderr()}`);
    return { ...server, listening: JSON.parse(line()) };
  }
}

export type Servers = Awaited<ReturnType<BuiltPackage['startServers']>>;
