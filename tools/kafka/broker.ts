import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { outOfRange } from '@sangam/base';

const START_DEADLINE_MS = 170_000;

export interface BrokerSetup {
  readonly id: number;
  readonly address: string;
  readonly clusterId: string;
  readonly directory: string;
  /** The command up to the main class. */
  readonly java: readonly string[];
  readonly properties: Readonly<Record<string, string | number | boolean>>;
  readonly formatArguments: readonly string[];
}

/** One broker process. Its data outlives a stop. */
export class Broker {
  readonly id: number;
  /** `host:port` of its plain listener. */
  readonly address: string;
  readonly logFile: string;
  private readonly propertiesFile: string;
  private process: ChildProcess | undefined;
  private isFormatted = false;

  constructor(private readonly setup: BrokerSetup) {
    this.id = setup.id;
    this.address = setup.address;
    this.logFile = join(setup.directory, 'broker.log');
    this.propertiesFile = join(setup.directory, 'broker.properties');
    mkdirSync(setup.directory, { recursive: true });
    const properties = { ...setup.properties, 'log.dirs': join(setup.directory, 'data') };
    const lines = Object.entries(properties).map(
      ([name, value]) => `${name}=${String(value).replaceAll('\\', '\\\\')}\n`,
    );
    writeFileSync(this.propertiesFile, lines.join(''));
    writeFileSync(this.logFile, '');
  }

  /** Undefined while it is stopped. */
  get pid(): number | undefined {
    return this.process?.pid;
  }

  /** Resolves when the broker serves clients, which takes a majority of the cluster's brokers. */
  async start(): Promise<void> {
    if (this.process !== undefined) return;
    if (!this.isFormatted) await this.format();
    const logStart = statSync(this.logFile).size;
    const process = this.launch(['kafka.Kafka', this.propertiesFile]);
    const deadline = Date.now() + START_DEADLINE_MS;
    while (!readFileSync(this.logFile).includes('Kafka Server started', logStart)) {
      if (this.process !== process) throw this.failure('ended while starting');
      if (Date.now() > deadline) throw this.failure('did not start in time');
      await sleep(100);
    }
  }

  /** SIGTERM hands leadership over first; SIGKILL is a crash. */
  async stop(signal: 'SIGTERM' | 'SIGKILL' = 'SIGTERM'): Promise<void> {
    this.process?.kill(signal);
    await this.ended();
  }

  async restart(signal?: 'SIGTERM' | 'SIGKILL'): Promise<void> {
    await this.stop(signal);
    await this.start();
  }

  async ended(): Promise<void> {
    if (this.process !== undefined) await once(this.process, 'close');
  }

  failure(what: string): Error {
    const tail = readFileSync(this.logFile, 'utf8').split('\n').slice(-25).join('\n');
    return new Error(`The Kafka broker at ${this.address} ${what}. Its log ends:\n${tail}`);
  }

  private async format(): Promise<void> {
    const { clusterId, formatArguments } = this.setup;
    const format = ['format', '--ignore-formatted', `--cluster-id=${clusterId}`, '-c', this.propertiesFile];
    const [code] = await once(this.launch(['kafka.tools.StorageTool', ...format, ...formatArguments]), 'close');
    if (code !== 0) throw this.failure('could not format its storage');
    this.isFormatted = true;
  }

  private launch(main: readonly string[]): ChildProcess {
    const [command = outOfRange(), ...rest] = [...this.setup.java, ...main];
    const log = openSync(this.logFile, 'a');
    const child = spawn(command, rest, { stdio: ['ignore', log, log] });
    closeSync(log);
    const kill = (): boolean => child.kill('SIGKILL');
    process.on('exit', kill);
    child.on('error', (error) => writeFileSync(this.logFile, `${error.message}\n`, { flag: 'a' }));
    child.on('close', () => {
      process.off('exit', kill);
      this.process = undefined;
    });
    this.process = child;
    return child;
  }
}
