import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { build } from './build/index.ts';
import { DIST } from './build/layout.ts';

export interface CommandOptions {
  /** An empty scratch folder by default. */
  readonly cwd?: string;
  readonly env?: Record<string, string | undefined>;
  /** Gives the command a process group of its own, as a shell does. */
  readonly detached?: boolean;
}

export interface CommandResult {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunningCommand {
  readonly pid: number;
  readonly child: ChildProcess;
  readonly exited: Promise<CommandResult>;
  stdout(): string;
  stderr(): string;
  kill(signal?: NodeJS.Signals): void;
}

const folders: string[] = [];
const running = new Set<RunningCommand>();
let built: Promise<void> | undefined;

function cleanUp(): void {
  for (const command of running) command.kill('SIGKILL');
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

// Scripts use this file too, and vitest cannot be imported outside a test run.
if (process.env.VITEST) (await import('vitest')).afterAll(cleanUp);
else process.once('exit', cleanUp);

/** The path of dist/cli.js, built from the present sources. */
export async function builtCommand(): Promise<string> {
  built ??= build();
  await built;
  return join(DIST, 'cli.js');
}

/** A new folder outside the checkout that holds these files. It is removed when the test file ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sangam-test-')));
  folders.push(folder);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

/** Starts any program, without the `SANGAM_` variables of whoever runs the tests. It is killed when the test file ends. */
export function startProgram(program: string, args: readonly string[], options: CommandOptions = {}): RunningCommand {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('SANGAM_'));
  const child = spawn(program, args, {
    cwd: options.cwd ?? scratchFolder(),
    env: { ...Object.fromEntries(inherited), ...options.env },
    detached: options.detached ?? false,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream].setEncoding('utf8').on('data', (text: string) => {
      output[stream] += text;
    });
  }
  const command: RunningCommand = {
    pid: child.pid ?? Number.NaN,
    child,
    exited: new Promise<CommandResult>((resolve, reject) => {
      child.once('error', reject).once('close', (code, signal) => resolve({ code, signal, ...output }));
    }).finally(() => running.delete(command)),
    stdout: () => output.stdout,
    stderr: () => output.stderr,
    kill: (signal = 'SIGTERM') => void child.kill(signal),
  };
  running.add(command);
  return command;
}

export async function startSangam(args: readonly string[], options?: CommandOptions): Promise<RunningCommand> {
  return startProgram(process.execPath, [await builtCommand(), ...args], options);
}

/** Runs the command to its end. */
export async function sangam(args: readonly string[], options?: CommandOptions): Promise<CommandResult> {
  return (await startSangam(args, options)).exited;
}
