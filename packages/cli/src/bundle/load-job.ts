import { SourceMap, type SourceMapPayload } from 'node:module';
import { isSangamError, SangamError } from '@sangam/base';
import { timestampReader } from '@sangam/connectors';
import { BUNDLE_NAME, describeJob, type Graph, loadBundledJob } from '@sangam/plan';
import { displayPath } from '../output/text.ts';
import { type JobBundle, UnbundledPackage } from './bundle-job.ts';
import { packageOf } from './external-packages.ts';
import { messageAt, type Place } from './place.ts';

/** The user's own frame can lie below many of a library's. */
const STACK_FRAMES = 100;
const FRAME = new RegExp(`${BUNDLE_NAME}:(\\d+):(\\d+)`, 'g');

/** Runs the job file, which builds its graph and reads no input. An error comes with its place in the user's code. */
export function loadGraph(bundle: JobBundle, params: Record<string, string>): Graph {
  return loadJob(bundle).graphWith(params);
}

export interface LoadedJob {
  readonly name: string;
  graphWith(params: Record<string, string>): Graph;
}

export function loadJob(bundle: JobBundle): LoadedJob {
  const { name, build } = placingErrors(bundle, () =>
    loadBundledJob({ code: bundle.code, requireFrom: bundle.file, workingDirectory: process.cwd() }),
  );
  const describe = (params: Record<string, string>): Graph => {
    const job = build(params);
    // A wrong time format or zone is refused here, and not by a slot once the job is deployed.
    for (const { operation } of job.nodes) if ('time' in operation && operation.time) timestampReader(operation.time);
    return describeJob(job);
  };
  return { name, graphWith: (params) => placingErrors(bundle, () => describe(params)) };
}

function placingErrors<T>(bundle: JobBundle, work: () => T): T {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = STACK_FRAMES;
  try {
    return work();
  } catch (error) {
    const message = isSangamError(error) ? error.message : String(error);
    const frames = framesOf(error, bundle.sourceMap);
    const place = frames.find(({ isUsers }) => isUsers);
    const fault = place ? messageAt(place, message) : `${displayPath(bundle.file)}: ${message}`;
    // Such a package looks for its own files while it loads, and a bundle has moved its code away from them.
    const owner = missesFile(error) ? packageOf(frames[0]?.file ?? '') : undefined;
    throw owner === undefined ? new SangamError('SANGAM_INVALID_JOB', fault) : new UnbundledPackage(owner, fault);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function missesFile(error: unknown): boolean {
  return error instanceof Error && 'code' in error && (error.code === 'MODULE_NOT_FOUND' || error.code === 'ENOENT');
}

/** The frames in the bundle, innermost first. The user's own files are those whose text the source map holds. */
function framesOf(error: unknown, sourceMap: string): (Place & { isUsers: boolean })[] {
  if (!(error instanceof Error)) return [];
  const payload: SourceMapPayload = JSON.parse(sourceMap);
  const map = new SourceMap(payload);
  const frames = [...(error.stack ?? '').matchAll(FRAME)].flatMap(([, line, column]) => {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!('originalSource' in entry)) return [];
    const file = entry.originalSource;
    const isUsers = Boolean(payload.sourcesContent[payload.sources.indexOf(file)]);
    return { file, line: entry.originalLine + 1, column: entry.originalColumn + 1, isUsers };
  });
  return [...frames, ...framesOf(error.cause, sourceMap)];
}
