import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BuiltJob } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import { BUNDLE_NAME, buildBundledJob, describeJob, type Graph, graphSchema } from '@sangam/plan';
import type { Deployment } from '@sangam/protocol';

/** Runs a job's bundle, and makes sure that it builds the graph that was planned. */
export function loadJob(bundle: string, { assignment, params, graph }: Deployment): BuiltJob {
  const job = build(bundle, assignment.workingDirectory, params);
  const difference = differenceOf(graph, graphSchema.parse(JSON.parse(JSON.stringify(describeJob(job)))));
  if (difference === undefined) return job;
  throw new SangamError(
    'SANGAM_INVALID_JOB',
    `On a worker the job builds another graph than it did when it was submitted: ${difference}. ` +
      'Its shape must not depend on the time, on chance or on environment variables: pass such values with --param.',
  );
}

export function fingerprintOf(bundle: string, { params }: Deployment): string {
  return createHash('sha256')
    .update(JSON.stringify(Object.entries(params).sort()))
    .update(bundle)
    .digest('base64url');
}

function build(code: string, workingDirectory: string, params: Record<string, string>): BuiltJob {
  try {
    return buildBundledJob({ code, requireFrom: join(workingDirectory, BUNDLE_NAME), workingDirectory }, params);
  } catch (cause) {
    throw new SangamError('SANGAM_USER_FUNCTION', `The job could not be built on a worker: ${messageOf(cause)}`, {
      cause,
    });
  }
}

function differenceOf(submitted: Graph, built: Graph): string | undefined {
  const changed = submitted.nodes.find((node, index) => !isDeepStrictEqual(node, built.nodes[index]));
  if (changed !== undefined) return `"${changed.id}" differs`;
  const added = built.nodes[submitted.nodes.length];
  return added && `"${added.id}" is new`;
}
