import { join } from 'node:path';
import { outOfRange } from '@sangam/base';
import { hasEnded, type JobStatus } from '@sangam/protocol';
import { JobManagerClient } from '@sangam/transport';
import {
  builtCommand,
  type CommandResult,
  type RunningCommand,
  sangam,
  scratchFolder,
  startProgram,
} from './command.ts';
import { freePort } from './free-port.ts';
import type { Host } from './network.ts';
import { listProcesses, signalProcess } from './processes.ts';
import { waitFor } from './wait.ts';

const TOKEN = 'the-token-of-the-test-cluster';

/** A job manager or a worker: a real process, which can be killed and started again with the same arguments. */
export class Server {
  private readonly lives: RunningCommand[] = [];

  constructor(
    readonly name: string,
    private readonly args: readonly string[],
    private readonly env: Record<string, string>,
    readonly host?: Host,
  ) {}

  get process(): RunningCommand {
    const latest = this.lives.at(-1);
    if (latest === undefined) throw new Error(`${this.name} has not been started.`);
    return latest;
  }

  /** Resolves when it listens. */
  async start(): Promise<void> {
    const node = [...(this.host?.enter ?? []), process.execPath, await builtCommand()];
    const [program = outOfRange(), ...args] = [...node, ...this.args, '--host', this.host?.address ?? '127.0.0.1'];
    const life = startProgram(program, args, { env: this.env });
    this.lives.push(life);
    const listens = (): boolean => life.stderr().includes('"msg":"listening"');
    await waitFor(`${this.name} to start`, () => listens() || life.child.exitCode !== null, { details: life.stderr });
    if (!listens()) throw new Error(`${this.name} ended while starting:\n${life.stderr()}`);
  }

  /** Resolves when it has ended. */
  kill(signal: NodeJS.Signals = 'SIGKILL'): Promise<CommandResult> {
    this.process.kill(signal);
    return this.process.exited;
  }

  /** The process ids of a worker's slots: all of them, or those of one job. */
  slots(jobId = ''): number[] {
    const children = listProcesses().filter(({ parent }) => parent === this.process.pid);
    return children.filter(({ command }) => command.includes(`slot.js ${jobId}`)).map(({ pid }) => pid);
  }

  /** Of a server on loopback. */
  get httpAddress(): string {
    return `127.0.0.1:${/"httpPort":(\d+)/.exec(this.process.stderr())?.[1]}`;
  }

  /** Asks a route of its HTTP port, on loopback. */
  async get(path: string): Promise<{ status: number; body: string }> {
    const response = await fetch(`http://${this.httpAddress}${path}`, {
      headers: { authorization: `Bearer ${TOKEN}` },
    });
    return { status: response.status, body: await response.text() };
  }

  log(): string {
    return this.lives.map((life) => life.stderr()).join('');
  }
}

export interface WorkerServer extends Server {
  readonly dataDirectory: string;
}

export interface ClusterOptions {
  /** A new directory by default. */
  readonly storage?: string;
  /** For every process, such as those that lead to S3. */
  readonly env?: Record<string, string>;
  /** How many workers, or the host of each. Two by default. */
  readonly workers?: number | readonly Host[];
  /** Of each worker. Two by default. */
  readonly slots?: number;
  readonly jobManagerHost?: Host;
  /** Starts a second job manager, on this host or on loopback, and both with `--standby`. */
  readonly standby?: Host | true;
}

export interface SubmitOptions {
  readonly params?: Record<string, string | number>;
  readonly flags?: readonly string[];
}

/** A job manager and workers, started by the built command. */
export class Cluster {
  readonly workers: WorkerServer[] = [];
  readonly jobManagers: readonly Server[];
  /** The one that leads at first. */
  readonly jobManager: Server;
  private readonly addresses: readonly string[];
  readonly api: JobManagerClient;
  /** What its servers and clients are started with. */
  readonly env: Record<string, string>;

  private constructor(
    readonly storage: string,
    ports: readonly number[],
    private readonly options: ClusterOptions,
  ) {
    const { jobManagerHost, standby } = options;
    const hosts = [jobManagerHost, standby === true ? undefined : standby];
    this.addresses = ports.map((port, index) => `${hosts[index]?.address ?? '127.0.0.1'}:${port}`);
    const address = this.addresses.join(',');
    this.env = { ...options.env, SANGAM_TOKEN: TOKEN, SANGAM_JOBMANAGER: address };
    const args = ['jobmanager', '--storage', storage, '--http-port', '0', ...(standby ? ['--standby'] : [])];
    this.jobManagers = ports.map(
      (port, index) =>
        new Server(`jobmanager${index ? 2 : ''}`, [...args, '--port', String(port)], this.env, hosts[index]),
    );
    this.jobManager = this.jobManagers[0] ?? outOfRange();
    this.api = new JobManagerClient({ address, token: TOKEN });
  }

  static async start(options: ClusterOptions = {}): Promise<Cluster> {
    const { storage = join(scratchFolder(), 'storage'), workers = 2 } = options;
    const cluster = new Cluster(storage, [await freePort(), ...(options.standby ? [await freePort()] : [])], options);
    for (const server of cluster.jobManagers) {
      await server.start();
      await cluster.api.workers();
    }
    const hosts = typeof workers === 'number' ? Array.from({ length: workers }, () => undefined) : workers;
    await Promise.all(hosts.map((host) => cluster.addWorker(host)));
    await cluster.until('the workers to join', async () => (await cluster.api.workers()).length === hosts.length);
    return cluster;
  }

  async addWorker(host?: Host): Promise<WorkerServer> {
    const dataDirectory = scratchFolder();
    const args = ['worker', '--slots', String(this.options.slots ?? 2), '--data-dir', dataDirectory];
    const worker = Object.assign(new Server(`worker${this.workers.length + 1}`, args, this.env, host), {
      dataDirectory,
    });
    this.workers.push(worker);
    await worker.start();
    return worker;
  }

  /** Runs a client command that may fail. */
  attempt(...args: string[]): Promise<CommandResult> {
    return sangam(args, { env: this.env });
  }

  /** Runs a client command, and gives what it printed. It rejects with the command's message if that fails. */
  async run(...args: string[]): Promise<string> {
    const { code, stdout, stderr } = await this.attempt(...args);
    if (code !== 0) throw new Error(`sangam ${args[0]} exited with ${code}: ${stderr}`);
    return stdout.trim();
  }

  /** Gives the job's id. Unless the flags say otherwise, it has two slots, frequent checkpoints and little memory. */
  submit(file: string, { params = {}, flags = [] }: SubmitOptions = {}): Promise<string> {
    const pairs = Object.entries(params).flatMap(([name, value]) => ['--param', `${name}=${value}`]);
    const usual = ['--parallelism', '2', '--checkpoint-interval', '300ms', '--state-memory', '1mb'];
    return this.run('submit', file, ...usual, ...pairs, ...flags);
  }

  /** Waits until one of the job managers answers as the leader. */
  leader(): Promise<Server> {
    const ask = async (address: string, index: number): Promise<Server | undefined> => {
      await new JobManagerClient({ address, token: TOKEN, timeoutMs: 1000 }).workers();
      return this.jobManagers[index];
    };
    return this.until('a leader', () => Promise.any(this.addresses.map(ask)).catch(() => undefined));
  }

  /** The worker that has a slot of the job, or several. */
  async workerOf(jobId: string): Promise<WorkerServer> {
    return this.until(`a slot of ${jobId}`, () => this.workers.find((worker) => worker.slots(jobId).length > 0));
  }

  /** Waits for a job's status to meet a condition, and gives up at once if the job ends without that. */
  async untilJob(jobId: string, what: string, isMet: (job: JobStatus) => boolean): Promise<JobStatus> {
    const job = await this.until(what, async () => {
      const status = await this.api.status(jobId);
      return (isMet(status) || hasEnded(status.state)) && status;
    });
    if (isMet(job)) return job;
    throw new Error(`The job is ${job.state}, before ${what}: ${job.failures.at(-1)?.message}\n${this.logs()}`);
  }

  /** Waits until the job runs, after at least so many restarts, and two more checkpoints complete in one attempt. */
  async progress(jobId: string, restarts = 0): Promise<JobStatus> {
    let since: JobStatus | undefined;
    return this.untilJob(jobId, `progress after ${restarts} restarts`, (job) => {
      if (job.state !== 'running' || job.restarts < restarts) return false;
      if (since?.runningSince !== job.runningSince) since = job;
      return (job.lastCheckpoint?.id ?? 0) >= (since.lastCheckpoint?.id ?? 0) + 2;
    });
  }

  until<T>(what: string, condition: () => T | false | undefined | Promise<T | false | undefined>): Promise<T> {
    return waitFor(what, condition, { timeoutMs: 110_000, everyMs: 150, details: () => this.logs() });
  }

  logs(lastLines = 12): string {
    const tail = (server: Server): string => server.log().split('\n').slice(-lastLines).join('\n');
    return [...this.jobManagers, ...this.workers].map((server) => `== ${server.name}\n${tail(server)}`).join('\n');
  }

  async close(): Promise<void> {
    this.api.close();
    const slots = this.workers.flatMap((worker) => worker.slots());
    const ends = [...this.jobManagers, ...this.workers].map((server) => server.kill());
    // They would soon follow their worker, but not before the test removes their folders.
    for (const pid of slots) signalProcess(pid, 'SIGKILL');
    await Promise.all(ends);
  }
}
