import { createRequire, SourceMap, type SourceMapPayload } from 'node:module';
import { compileFunction } from 'node:vm';
import { buildJob, isJobDefinition, isSangamError, SangamError } from '@sangam/api';
import { timestampReader } from '@sangam/connectors';
import { describeJob, type Graph } from '@sangam/protocol';
import { displayPath } from '../output/text.ts';
import type { JobBundle } from './bundle-job.ts';
import { messageAt, type Place } from './place.ts';

const BUNDLE_NAME = 'sangam-job-bundle';
/** The user's own frame can lie below many of a library's. */
const STACK_FRAMES = 100;

/** Runs the job file, which builds its graph and reads no input. An error comes with its place in the user's code. */
export function loadGraph(bundle: JobBundle, params: Record<string, string>): Graph {
  const { stackTraceLimit } = Error;
  const { write } = process.stdout;
  Error.stackTraceLimit = STACK_FRAMES;
  // What the file prints as it loads is no result of the command.
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    const job = buildJob(definitionOf(bundle), params);
    // A wrong time format or zone is refused here, and not by a slot once the job is deployed.
    for (const { operation } of job.nodes) if ('time' in operation && operation.time) timestampReader(operation.time);
    return describeJob(job);
  } catch (error) {
    const message = isSangamError(error) ? error.message : String(error);
    const place = placeOf(error, bundle.sourceMap);
    throw new SangamError(
      'SANGAM_INVALID_JOB',
      place ? messageAt(place, message) : `${displayPath(bundle.file)}: ${message}`,
    );
  } finally {
    process.stdout.write = write;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

function definitionOf({ code, file }: JobBundle) {
  const module: { exports: Record<string, unknown> } = { exports: {} };
  const evaluate = compileFunction(code, ['exports', 'require', 'module'], { filename: BUNDLE_NAME });
  evaluate.call(module.exports, module.exports, createRequire(file), module);
  const definition = module.exports.default;
  if (isJobDefinition(definition)) return definition;
  const named = Object.keys(module.exports).find((name) => isJobDefinition(module.exports[name]));
  const cure = named ? `Add: export default ${named};` : "Write: export default defineJob('my-job', (job) => { ... });";
  const fault = definition === undefined ? 'The file has no default export' : 'The default export is not a job';
  throw new SangamError('SANGAM_INVALID_JOB', `${fault}. ${cure}`);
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
