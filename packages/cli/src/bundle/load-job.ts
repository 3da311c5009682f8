import { SourceMap, type SourceMapPayload } from 'node:module';
import { isSangamError, SangamError } from '@sangam/base';
import { timestampReader } from '@sangam/connectors';
import { BUNDLE_NAME, describeJob, type Graph, loadBundledJob } from '@sangam/plan';
import { displayPath } from '../output/text.ts';
import type { JobBundle } from './bundle-job.ts';
import { messageAt, type Place } from './place.ts';

/** The user's own frame can lie below many of a library's. */
const STACK_FRAMES = 100;

/** Runs the job file, which builds its graph and reads no input. An error comes with its place in the user's code. */
export function loadGraph(bundle: JobBundle, params: Record<string, string>): Graph {
  return loadJob(bundle).graphWith(params);
}

export interface LoadedJob {
  readonly name: string;
  graphWith(params: Record<string, string>): Graph;
}

export function loadJob(bundle: JobBundle): LoadedJob {
  const { name, build } = placingErrors(bundle, () => loadBundledJob({ code: bundle.code, requireFrom: bundle.file }));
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
    const place = placeOf(error, bundle.sourceMap);
    throw new SangamError(
      'SANGAM_INVALID_JOB',
      place ? messageAt(place, message) : `${displayPath(bundle.file)}: ${message}`,
    );
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** The innermost frame in one of the user's own files, which are those whose text the source map holds. */
function placeOf(error: unknown, sourceMap: string): Place | undefined {
  if (!(error instanceof Error)) return undefined;
  const payload: SourceMapPayload = JSON.parse(sourceMap);
  const map = new SourceMap(payload);
  for (const [, line, column] of (error.stack ?? '').matchAll(new RegExp(`${BUNDLE_NAME}:(\\d+):(\\d+)`, 'g'))) {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!('originalSource' in entry) || !payload.sourcesContent[payload.sources.indexOf(entry.originalSource)])
      continue;
    return { file: entry.originalSource, line: entry.originalLine + 1, column: entry.originalColumn + 1 };
  }
  return placeOf(error.cause, sourceMap);
}
