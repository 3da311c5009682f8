import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import { broken, SangamError } from '@sangam/base';
import type * as Esbuild from 'esbuild';
import { displayPath } from '../output/text.ts';
import { PACKAGE_DIRECTORY } from '../own-package.ts';
import { externalCure, externalPackages, packageOf } from './external-packages.ts';
import { LOCATION_DEFINES, withLocation } from './file-locations.ts';
import { messageAt } from './place.ts';
import { suppliedPackages } from './supplied-packages.ts';
import { withoutZodLocales } from './zod-locales.ts';

export interface JobBundle {
  /** The job file's absolute path. */
  readonly file: string;
  /** One CommonJS module, whose `default` export is what the job file exported. */
  readonly code: string;
  /** Its sources are absolute paths. Only the user's own files have their text in it. */
  readonly sourceMap: string;
}

// An import would have Node scan the whole of this CommonJS file for its exports first.
const esbuild: typeof Esbuild = createRequire(import.meta.url)('esbuild');

const JOB_FILE = /\.[cm]?[jt]sx?$/;
const IN_ZOD = /[\\/]node_modules[\\/]zod[\\/]/;
/** A CommonJS job may assign its definition to `module.exports` itself. */
const DEFAULT_EXPORT =
  'if (!module.exports?.__esModule && module.exports?.default === undefined) module.exports = { default: module.exports };';

/** Native code cannot be bundled, so workers load it from where it is. */
const nativeAddons: Esbuild.Plugin = {
  name: 'native-addons',
  setup(build) {
    build.onLoad({ filter: /\.node$/ }, ({ path }) => ({
      contents: `process.dlopen(module, ${JSON.stringify(path)});`,
    }));
  },
};

export async function bundleJob(path: string, externals: readonly string[] = []): Promise<JobBundle> {
  const file = findJobFile(path);
  const external = externalPackages(externals, file);
  try {
    const lean = await bundle(file, [external, withoutZodLocales]);
    return lean.mentionsLocales ? (await bundle(file, [external])).bundle : lean.bundle;
  } catch (error) {
    throw isBuildFailure(error) ? explain(error, file) : error;
  } finally {
    // Its service would hold on to its memory for as long as the job runs.
    await esbuild.stop();
  }
}

function findJobFile(path: string): string {
  const refuse = (why: string) => new SangamError('SANGAM_INVALID_JOB', `The job file ${path} ${why}.`);
  if (!existsSync(path)) throw refuse(`does not exist in ${process.cwd()}`);
  if (statSync(path).isDirectory()) throw refuse('is a folder. Name the file in it that exports the job');
  if (!JOB_FILE.test(path)) throw refuse('must be TypeScript or JavaScript, with a name that ends in .ts or .js');
  return realpathSync(path);
}

async function bundle(file: string, plugins: Esbuild.Plugin[]) {
  const directory = dirname(file);
  const apiDirectories = new Set<string>();
  let mentionsLocales = false;
  const readSources: Esbuild.Plugin = {
    name: 'read-sources',
    setup(build) {
      build.onLoad({ filter: JOB_FILE }, async ({ path }) => {
        if (IN_ZOD.test(path)) return undefined;
        const source = await readFile(path, 'utf8');
        mentionsLocales ||= /\blocales\b/.test(source);
        const contents = withLocation(source, path);
        return contents === undefined ? undefined : { contents, loader: 'default' };
      });
    },
  };

  const { outputFiles } = await esbuild.build({
    entryPoints: [file],
    absWorkingDir: directory,
    outfile: 'bundle.cjs',
    write: false,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    supported: { 'dynamic-import': false, hashbang: false },
    define: LOCATION_DEFINES,
    footer: { js: DEFAULT_EXPORT },
    sourcemap: 'external',
    sourcesContent: false,
    logLevel: 'silent',
    plugins: [suppliedPackages((found) => apiDirectories.add(found)), ...plugins, nativeAddons, readSources],
  });
  const output = (ending: string): string =>
    outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? broken(`a bundle has a ${ending} file`);

  const isUsers = (path: string): boolean =>
    path === file ||
    (existsSync(path) &&
      !path.includes(`${sep}node_modules${sep}`) &&
      // In a checkout, the API is found as source, and brings other packages with it.
      !path.startsWith(join(PACKAGE_DIRECTORY, 'packages') + sep) &&
      ![...apiDirectories].some((api) => path.startsWith(api + sep)));
  const map: { sources: string[] } = JSON.parse(output('.map'));
  const sources = map.sources.map((source) => resolve(directory, source));
  const sourcesContent = sources.map((source) => (isUsers(source) ? readFileSync(source, 'utf8') : null));
  const sourceMap = JSON.stringify({ ...map, sources, sourcesContent });
  return { bundle: { file, code: output('.cjs'), sourceMap }, mentionsLocales };
}

/** The fault lies in an installed package, which may well work as it is. */
export class UnbundledPackage extends SangamError {
  constructor(
    readonly packageName: string,
    fault: string,
  ) {
    super('SANGAM_INVALID_JOB', `${fault}\n${externalCure(packageName)}`);
  }
}

function isBuildFailure(error: unknown): error is Esbuild.BuildFailure {
  return error instanceof Error && 'errors' in error && Array.isArray(error.errors);
}

function explain({ errors }: Esbuild.BuildFailure, file: string): SangamError {
  const [first, ...others] = errors;
  const fault = first?.text ?? 'The job cannot be bundled';
  const more = others.length > 0 ? ` (and ${others.length} more)` : '';
  const owner = packageOf(first?.location?.file ?? '');
  if (owner !== undefined) return new UnbundledPackage(owner, `${displayPath(file)}: In ${owner}: ${fault}${more}.`);
  const text = `${reword(fault)}${more}`;
  const at = first?.location;
  if (!at) return new SangamError('SANGAM_INVALID_JOB', `${displayPath(file)}: ${text}`);
  // esbuild counts columns in bytes.
  const column = Buffer.from(at.lineText).toString('utf8', 0, at.column).length + 1;
  return new SangamError(
    'SANGAM_INVALID_JOB',
    messageAt({ file: resolve(dirname(file), at.file), line: at.line, column }, text),
  );
}

function reword(text: string): string {
  if (text.startsWith('Top-level await')) {
    return 'A job file cannot use await at the top level. Move the work into the open() method of a process function.';
  }
  if (/^Could not resolve "[^./]/.test(text)) return `${text}. Install the package beside the job, with npm install.`;
  return text.replace(/^No matching export in ".*" for import (".*")$/, 'The imported module has no export named $1.');
}
