import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import protobuf from 'protobufjs';
import { ROOT } from '../../../tools/build/layout.ts';
import { scratchFolder, startProgram } from '../../../tools/command.ts';
import type { BuiltPackage } from '../built-package.ts';
import { type Facts, shapeOf } from './facts.ts';

/** A user's project that has the package installed, and the release's program. */
function projectOf(sangam: BuiltPackage, release: string): string {
  const compilerOptions = {
    target: 'es2023',
    module: 'nodenext',
    types: ['node'],
    typeRoots: [join(ROOT, 'node_modules/@types')],
    strict: true,
    exactOptionalPropertyTypes: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const project = scratchFolder({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions, files: ['program.ts'] }),
    'program.ts': readFileSync(join(release, 'program.ts')),
  });
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(sangam.root, join(project, 'node_modules/sangam'));
  return project;
}

/** The compiler's complaints about the release's program. */
export async function typeErrors(sangam: BuiltPackage, release: string): Promise<string> {
  const compiler = startProgram(join(ROOT, 'node_modules/.bin/tsc'), [], { cwd: projectOf(sangam, release) });
  const { code, stdout, stderr } = await compiler.exited;
  return code === 0 ? '' : `Exit code ${code}\n${stdout}${stderr}`;
}

export async function exportFacts(sangam: BuiltPackage, release: string): Promise<Facts> {
  const { exports, bin } = JSON.parse(readFileSync(join(sangam.root, 'package.json'), 'utf8'));
  const entries = Object.keys(exports).map((entry) => entry.replace('.', 'sangam'));
  const script = `for (const entry of ${JSON.stringify(entries.filter((entry) => !entry.endsWith('.json')))})
    for (const [name, value] of Object.entries(await import(entry))) console.log(entry, 'exports', typeof value, name);`;
  const node = startProgram(process.execPath, ['--input-type=module', '-e', script], {
    cwd: projectOf(sangam, release),
  });
  const { code, stdout, stderr } = await node.exited;
  if (code !== 0) throw new Error(stderr);
  return [
    ...entries.map((entry) => `entry ${entry}`),
    ...Object.entries(bin).map(([name, file]) => `bin ${name} is ${file}`),
    ...stdout.trim().split('\n'),
  ];
}

/** Planning builds every operator and connector of the program, so it also shows that their options are accepted. */
export async function planFacts(sangam: BuiltPackage, release: string): Promise<Facts> {
  const plan = await sangam.with({ cwd: projectOf(sangam, release) }).json('plan', 'program.ts');
  return [
    ...shapeOf('plan', plan),
    `by default, parallelism is ${plan.parallelism} and keyGroups is ${plan.keyGroups}`,
    ...plan.nodes.map(({ id, operation, stateSignature }) => `${operation.kind} ${id} has signature ${stateSignature}`),
  ];
}

/** Most codes take a troubled cluster to provoke, so they are read from the built code. */
export function codeFacts(sangam: BuiltPackage): Facts {
  const dist = join(sangam.root, 'dist');
  const files = readdirSync(dist).filter((name) => name.endsWith('.js'));
  const ownCode = files
    .flatMap((name) => readFileSync(join(dist, name), 'utf8').split(/^(?=\/\/ \S+\.[cm]?[jt]s$)/m))
    .filter((module) => module.startsWith('// packages/'))
    .join('');
  return [
    ...[...ownCode.matchAll(/(?:SangamError\(\s*|\bcode: )"(SANGAM_[A-Z_]+)"/g)].map(([, code]) => `error ${code}`),
    ...[...ownCode.matchAll(/^ {2}code: "([a-z-]+)",$/gm)].map(([, code]) => `finding ${code}`),
  ];
}

export function protoFacts(item: protobuf.ReflectionObject): Facts {
  const own: Facts = [];
  if (item instanceof protobuf.Service) {
    const side = (isStream: boolean | undefined, type: string) => `(${isStream ? 'stream ' : ''}${type})`;
    for (const { fullName, requestStream, requestType, responseStream, responseType } of item.methodsArray) {
      own.push(`rpc ${fullName} ${side(requestStream, requestType)} returns ${side(responseStream, responseType)}`);
    }
  } else if (item instanceof protobuf.Type) {
    for (const { fullName, id, repeated, type, partOf } of item.fieldsArray) {
      own.push(`field ${fullName} = ${id}: ${repeated ? 'repeated ' : ''}${type}${partOf ? ` in ${partOf.name}` : ''}`);
    }
  } else if (item instanceof protobuf.Enum) {
    for (const [name, id] of Object.entries(item.values)) own.push(`value ${item.fullName}.${name} = ${id}`);
  }
  return item instanceof protobuf.Namespace ? [...own, ...item.nestedArray.flatMap(protoFacts)] : own;
}
