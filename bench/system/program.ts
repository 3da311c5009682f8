import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { basename, join } from 'node:path';
import { createInterface } from 'node:readline';
import { buildSync } from 'esbuild';
import { waitFor } from '../../tools/wait.ts';
import { BENCH, workFolder } from './folders.ts';

const LOG_TAIL_CHARACTERS = 100_000;
/** Far beyond any run of the default sizes. It turns a job that hangs into a failed part. */
const LIFETIME_MS = 20 * 60_000;
/** Three JVMs that start together on a busy machine can take minutes. */
const START_UP_MS = 5 * 60_000;

const running = new Set<Program>();

/** A child process whose standard output is read line by line. */
export class Program {
  readonly pid: number;
  /** The end of its standard error. */
  log = '';
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string>;
  private readonly ended: Promise<number | null>;

  constructor(
    private readonly name: string,
    [command = '', ...args]: readonly string[],
    env: Record<string, string> = {},
  ) {
    const inherited = Object.entries(process.env).filter(([variable]) => !variable.startsWith('SANGAM_'));
    this.child = spawn(command, args, {
      env: { ...Object.fromEntries(inherited), ...env },
      timeout: LIFETIME_MS,
      killSignal: 'SIGKILL',
    });
    this.pid = this.child.pid ?? Number.NaN;
    this.lines = createInterface(this.child.stdout)[Symbol.asyncIterator]();
    const note = (text: unknown): void => {
      this.log = `${this.log}${text}`.slice(-LOG_TAIL_CHARACTERS);
    };
    this.child.stderr.on('data', note);
    this.child.stdin.on('error', note);
    this.child.on('error', note);
    this.ended = new Promise<number | null>((resolve) => this.child.once('close', resolve));
    this.ended.then(() => running.delete(this));
    running.add(this);
  }

  writeLine(line: string): void {
    this.child.stdin.write(`${line}\n`);
  }

  async readLine(): Promise<string> {
    const next = await this.lines.next();
    if (!next.done) return next.value;
    throw this.failure(await this.ended);
  }

  /** Waits for it to end well, and gives the output that has not been read. */
  async output(): Promise<string> {
    const lines = [];
    for (let next = await this.lines.next(); !next.done; next = await this.lines.next()) lines.push(next.value);
    const code = await this.ended;
    if (code !== 0) throw this.failure(code);
    return lines.join('\n');
  }

  logged(pattern: RegExp): Promise<RegExpExecArray> {
    return waitFor(`${this.name} to log ${pattern}`, () => pattern.exec(this.log), {
      timeoutMs: START_UP_MS,
      details: () => this.log,
    });
  }

  async kill(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.ended;
  }

  private failure(code: number | null): Error {
    const withoutJavaFrames = this.log.replace(/^\tat .*\n/gm, '');
    return new Error(`${this.name} ended with ${code ?? 'a signal'}:\n${withoutJavaFrames.slice(-6000)}`);
  }
}

export async function killPrograms(): Promise<void> {
  await Promise.all([...running].map((program) => program.kill()));
}

/** Bundles a file of bench/ for plain `node`, so that no TypeScript loader is measured with it. */
export function bundled(file: string): string {
  const outfile = join(workFolder('bundle'), `${basename(file, '.ts')}.mjs`);
  buildSync({ entryPoints: [join(BENCH, file)], outfile, bundle: true, platform: 'node', format: 'esm' });
  return outfile;
}
