import { fileURLToPath } from 'node:url';
import { type Duration, describeValue, SangamError } from '@sangam/base';

/** Each but `params` and `signal` is the flag of `sangam run` with that name. */
export interface RunJobOptions {
  /** What the job sees as `job.params`. */
  readonly params?: Readonly<Record<string, string | number | boolean | undefined>> | undefined;
  /** Aborting it stops the job with a checkpoint. */
  readonly signal?: AbortSignal | undefined;
  readonly parallelism?: number | undefined;
  readonly maxParallelism?: number | undefined;
  /** Keeps checkpoints here, so that the same call resumes the job. */
  readonly stateDir?: string | undefined;
  readonly checkpointInterval?: Duration | undefined;
  /** In bytes, or as text such as `'256mb'`. */
  readonly stateMemory?: number | string | undefined;
  readonly outageTimeout?: Duration | undefined;
  /** Packages to leave out of the bundle. */
  readonly external?: readonly string[] | undefined;
  /** A savepoint to start from. */
  readonly from?: string | undefined;
  readonly allowDroppedState?: boolean | undefined;
  readonly allowReplay?: boolean | undefined;
}

type Flag = Exclude<keyof RunJobOptions, 'params' | 'signal'>;

const FLAGS: Readonly<Record<Flag, 'value' | 'size' | 'list' | 'switch'>> = {
  parallelism: 'value',
  maxParallelism: 'value',
  stateDir: 'value',
  checkpointInterval: 'value',
  stateMemory: 'size',
  outageTimeout: 'value',
  external: 'list',
  from: 'value',
  allowDroppedState: 'switch',
  allowReplay: 'switch',
};

/** The command checks the values. This refuses only what could not be written as a flag. */
export function argumentsOf(file: string | URL, options: RunJobOptions): string[] {
  const { params = {}, signal, ...flags } = options;
  const isUrl = typeof file === 'object' || String(file).startsWith('file:');
  const args = Object.entries(flags).flatMap(([name, value]) => flagOf(name, value));
  for (const [name, value] of Object.entries(params)) {
    if (name.includes('=')) throw usage(`The name of the param ${describeValue(name)} cannot have "=" in it.`);
    if (value !== undefined) args.push(`--param=${name}=${textOf(value, `The param ${name}`)}`);
  }
  return ['run', ...args, '--', isUrl ? fileURLToPath(String(file)) : textOf(file, 'The job file')];
}

function flagOf(name: string, value: unknown): string[] {
  const kind = Object.entries(FLAGS).find(([known]) => known === name)?.[1];
  if (kind === undefined) {
    const known = ['params', 'signal', ...Object.keys(FLAGS)].join(', ');
    throw usage(`runJob() has no option ${describeValue(name)}. It has ${known}.`);
  }
  if (value === undefined) return [];
  const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (kind === 'switch') {
    if (typeof value === 'boolean') return value ? [flag] : [];
    throw usage(`The option ${name} must be true or false, but it is ${describeValue(value)}.`);
  }
  const unit = kind === 'size' && typeof value === 'number' ? 'b' : '';
  const values = kind === 'list' ? [value].flat() : [value];
  return values.map((each) => `${flag}=${textOf(each, `The option ${name}`)}${unit}`);
}

function textOf(value: unknown, what: string): string {
  if (['string', 'number', 'boolean'].includes(typeof value)) return String(value);
  throw usage(`${what} must be text or a number, but it is ${describeValue(value)}.`);
}

function usage(message: string): SangamError {
  return new SangamError('SANGAM_USAGE', message);
}
