import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { gzipSync } from 'node:zlib';
import { SangamError } from '@sangam/base';
import { createTar } from 'nanotar';
import { printNote } from '../output/streams.ts';
import { indent } from '../output/text.ts';
import { ownManifest, PACKAGE_DIRECTORY } from '../own-package.ts';

type Files = Map<string, string | Uint8Array>;

const DIST = join(PACKAGE_DIRECTORY, 'dist');
/** A project that already has one of these keeps its own. */
const OPTIONAL = ['.gitignore', 'README.md', 'tsconfig.json'];

/** A container image has only the first two. */
const PACKED = ['dist', 'LICENSE', 'README.md', 'docs', 'examples', 'deploy/helm'];

export function init(directory: string): void {
  const has = (name: string): boolean => existsSync(join(directory, name));
  const files: Files = new Map();
  // npm leaves a file named .gitignore out of a package.
  for (const [name, bytes] of filesBelow(join(DIST, 'template')))
    files.set(name.replace(/^gitignore$/, '.gitignore'), bytes);
  for (const name of OPTIONAL.filter(has)) files.delete(name);
  const ownProject = has('package.json');
  if (!ownProject) addManifest(files, basename(resolve(directory)));

  const clashes = [...files.keys()].filter(has);
  if (clashes.length > 0) {
    throw new SangamError(
      'SANGAM_REFUSED',
      `${resolve(directory)} already has ${clashes.join(', ')}. Nothing was written. Name a new folder: sangam init my-join`,
    );
  }
  for (const [name, contents] of files) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), contents, { flag: 'wx' });
  }

  const steps = ownProject
    ? ['npm install --save-dev tsx', 'npx sangam run job.ts', 'npx tsx --test job.test.ts']
    : ['npm install', 'npm start', 'npm test'];
  if (resolve(directory) !== process.cwd())
    steps.unshift(`cd ${/^[\w./-]+$/.test(directory) ? directory : JSON.stringify(directory)}`);
  printNote(`Wrote ${[...files.keys()].join(', ')}.\n\nNext:\n${indent(steps.join('\n'))}`);
  if (!ownProject && !existsSync(join(DIST, 'types'))) {
    printNote(
      '\nwarning: This copy of Sangam was built without its types, so the project runs but cannot be type-checked.\n' +
        `  Run "npm run build" in ${PACKAGE_DIRECTORY}, and then init again in a new folder.`,
    );
  }
}

/** The project depends on a copy of this very package, so it installs anywhere and asks no registry for the name. */
function addManifest(files: Files, folderName: string): void {
  const { scripts, ...published } = ownManifest();
  const tarball = `vendor/sangam-${published.version}.tgz`;
  const contents = [
    ['package.json', JSON.stringify(published, null, 2)],
    ...PACKED.filter((name) => existsSync(join(PACKAGE_DIRECTORY, name))).flatMap(packedFiles),
  ] as const;
  const entries = contents.map(([name, data]) => ({ name: `package/${name}`, data }));
  files.set(tarball, gzipSync(createTar(entries)));

  const manifest = {
    name:
      folderName
        .toLowerCase()
        .replace(/[^a-z\d-]+/g, '-')
        .replace(/^-+|-+$|^sangam$/g, '') || 'my-join',
    private: true,
    type: 'module',
    scripts: { start: 'sangam run job.ts', test: 'tsx --test job.test.ts', check: 'tsc' },
    dependencies: { sangam: `file:${tarball}`, zod: published.dependencies.zod },
    devDependencies: Object.fromEntries(
      ['@types/node', 'tsx', 'typescript'].map((name) => [name, published.devDependencies[name]]),
    ),
    // These work without their install scripts, and npm asks about each script that has no ruling.
    allowScripts: { esbuild: false, protobufjs: false },
  };
  files.set('package.json', `${JSON.stringify(manifest, null, 2)}\n`);
}

function packedFiles(name: string): [name: string, bytes: Buffer][] {
  const path = join(PACKAGE_DIRECTORY, name);
  if (statSync(path).isFile()) return [[name, readFileSync(path)]];
  return filesBelow(path).map(([below, bytes]) => [`${name}/${below}`, bytes]);
}

function filesBelow(directory: string): [name: string, bytes: Buffer][] {
  return readdirSync(directory, { recursive: true, encoding: 'utf8' })
    .filter((name) => !name.startsWith('.') && statSync(join(directory, name)).isFile())
    .sort()
    .map((name) => [name.replaceAll(sep, '/'), readFileSync(join(directory, name))]);
}
