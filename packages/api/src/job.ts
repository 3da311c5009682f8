import { checkName, invalidJob, isObject, wrongValue } from './checks.ts';
import type { Source } from './connectors/description.ts';
import { CallSite } from './graph/call-site.ts';
import { Draft } from './graph/draft.ts';
import { assignIds } from './graph/ids.ts';
import type { BuiltJob } from './graph/nodes.ts';
import { addSource, type SourceOptions, type SourceStream } from './streams/source.ts';

type Params = Readonly<Record<string, string>>;

export interface Job {
  readonly name: string;
  /** The `--param name=value` strings. */
  readonly params: Readonly<Record<string, string | undefined>>;
  source<T>(name: string, connector: Source<T>, options?: SourceOptions<NoInfer<T>>): SourceStream<T>;
}

/** A job's bundle may hold another copy of this package, so a definition is known by a shared symbol. */
const BUILDER: unique symbol = Symbol.for('sangam.job');

/** The version of `BuiltJob`. It rises when an older engine could misread one. */
const VERSION = 1;

/** What a job file exports by default. */
export interface JobDefinition {
  readonly name: string;
  readonly [BUILDER]: { readonly version: number; build(params: Params): BuiltJob };
}

/**
 * Defines a job. `describe` adds its sources, operators and sinks. It runs in the command and again in every slot,
 * so for the same params it must add the same operators each time.
 */
export function defineJob(name: string, describe: (job: Job) => void): JobDefinition {
  checkName(name, "A job's name, the first argument of defineJob(),");
  if (typeof describe !== 'function') throw wrongValue('The second argument of defineJob()', 'a function', describe);
  const notSynchronous =
    `The function of job "${name}" is async, but must be synchronous. ` +
    'Do asynchronous work in a source, or in the open() of a process function.';
  if (Object.prototype.toString.call(describe) === '[object AsyncFunction]') throw invalidJob(notSynchronous);
  const site = new CallSite();

  function build(params: Params): BuiltJob {
    const draft = new Draft();
    const returned: unknown = describe({
      name,
      // Without a prototype, a param called "constructor" or "toString" is unset like any other.
      params: Object.freeze(Object.assign(Object.create(null), params)),
      source: (sourceName, connector, options = {}) => addSource(draft, sourceName, connector, options),
    });
    const nodes = draft.close();
    if (returned instanceof Promise) {
      // Whatever it goes on to add is refused, and that second error would hide this one.
      returned.catch(() => {});
      throw site.refuse(notSynchronous);
    }
    if (!nodes.some(({ operation }) => operation.kind === 'sink')) {
      throw site.refuse(
        `Job "${name}" has no sink, so its results would go nowhere. End a stream with sink() or print().`,
      );
    }
    return { name, nodes: assignIds(nodes) };
  }
  return Object.freeze({ name, [BUILDER]: { version: VERSION, build } });
}

export function isJobDefinition(value: unknown): value is JobDefinition {
  return isObject(value) && BUILDER in value;
}

/** Runs a job's function and checks the graph that it describes. */
export function buildJob(definition: JobDefinition, params: Params): BuiltJob {
  if (!isJobDefinition(definition)) throw wrongValue('A job', 'the result of defineJob()', definition);
  const builder = definition[BUILDER];
  if (builder.version > VERSION) {
    throw invalidJob(
      `Job "${definition.name}" was defined with a newer release of sangam than the one that is to run it. ` +
        'Upgrade the command and the cluster to that release.',
    );
  }
  return builder.build(params);
}
