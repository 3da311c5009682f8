import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import type { BuiltJob } from '@sangam/api';
import { buildJob, invalidJob, isJobDefinition, type JobDefinition } from '@sangam/api';

/** What a stack calls a job's bundle. */
export const BUNDLE_NAME = 'sangam-job-bundle';

/** The function by which a bundle gets a package that `--external` has left out. */
export const REQUIRE_EXTERNAL = '__sangamRequireExternal';

export interface BundledJob {
  /** The job file and its imports, as one CommonJS module. */
  readonly code: string;
  /** The path of a file. What was left out of the bundle, such as a native addon, is required as from there. */
  readonly requireFrom: string;
  /** Where the job was submitted. */
  readonly workingDirectory: string;
}

/** Runs a job's bundle and builds its graph. The command and every slot do so, and must get the same job. */
export function buildBundledJob(bundle: BundledJob, params: Record<string, string>): BuiltJob {
  return loadBundledJob(bundle).build(params);
}

/** Runs a job's bundle once, for a caller that needs its name to choose its params. */
export function loadBundledJob(bundle: BundledJob): { name: string; build(params: Record<string, string>): BuiltJob } {
  const definition = printingToStderr(() => definitionOf(bundle));
  return { name: definition.name, build: (params) => printingToStderr(() => buildJob(definition, params)) };
}

function printingToStderr<T>(work: () => T): T {
  const { write } = process.stdout;
  // What the file prints as it loads is not one of the job's results.
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return work();
  } finally {
    process.stdout.write = write;
  }
}

/** It is looked for as from the job's own folder, then from this process's, and lastly beside Sangam. */
function requireExternal(specifier: string, jobFolder: string): unknown {
  const folders = [...new Set([jobFolder, process.cwd(), dirname(fileURLToPath(import.meta.url))])];
  const require = createRequire(import.meta.url);
  let file: string;
  try {
    file = require.resolve(specifier, { paths: folders });
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && error.code === 'MODULE_NOT_FOUND')) throw error;
    throw invalidJob(
      `"${specifier}" was left out of the bundle with --external, and is not installed here. Install it in or above ` +
        `one of these folders: ${folders.join(', ')}.`,
    );
  }
  return require(file);
}

function definitionOf({ code, requireFrom, workingDirectory }: BundledJob): JobDefinition {
  const module: { exports: Record<string, unknown> } = { exports: {} };
  const evaluate = compileFunction(code, ['exports', 'require', 'module', REQUIRE_EXTERNAL], { filename: BUNDLE_NAME });
  const external = (specifier: string, folder: string) => requireExternal(specifier, resolve(workingDirectory, folder));
  evaluate.call(module.exports, module.exports, createRequire(requireFrom), module, external);
  const definition = module.exports.default;
  if (isJobDefinition(definition)) return definition;
  const named = Object.keys(module.exports).find((name) => isJobDefinition(module.exports[name]));
  const cure = named ? `Add: export default ${named};` : "Write: export default defineJob('my-job', (job) => { ... });";
  const fault = definition === undefined ? 'The file has no default export' : 'The default export is not a job';
  throw invalidJob(`${fault}. ${cure}`);
}
