import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { broken } from '@sangam/base';
import { DIST, ROOT, readAliases } from './layout.ts';
import { importsOf } from './sources.ts';

const PACKAGES = join(ROOT, 'packages');
const EMITTED = join(ROOT, '.cache', 'types');

/** Writes dist/types: the declarations that the two entry points reach, importing each other by relative paths. */
export function buildTypes(): void {
  rmSync(EMITTED, { recursive: true, force: true });
  const tsc = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
  // An internal module may have types that cannot be declared. That matters only if an entry point reaches it.
  const compiler = spawnSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { cwd: ROOT, encoding: 'utf8' });

  const aliases = readAliases();
  const reached = new Set(
    ['sangam', 'sangam/testing'].map((name) => aliases.get(name) ?? broken(`tsconfig.json has a path for ${name}`)),
  );
  for (const source of reached) {
    const declaration = relative(PACKAGES, source).replace(/\.ts$/, '.d.ts');
    // Generated code comes with its declarations, which the compiler does not copy.
    const found = [join(EMITTED, declaration), join(PACKAGES, declaration)].find((path) => existsSync(path));
    if (found === undefined) throw new Error(`${source} has no declarations.\n${compiler.stdout}${compiler.stderr}`);
    let text = readFileSync(found, 'utf8');
    for (const specifier of new Set(importsOf(text))) {
      const local = specifier.startsWith('.') ? join(dirname(source), specifier) : aliases.get(specifier);
      if (local === undefined) continue;
      const stem = local.replace(/\.[jt]s$/, '');
      reached.add(`${stem}.ts`);
      const path = `./${relative(dirname(source), stem).replaceAll(sep, '/')}.js`;
      text = text.replaceAll(`'${specifier}'`, `'${path}'`).replaceAll(`"${specifier}"`, `'${path}'`);
    }
    const target = join(DIST, 'types', declaration);
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, text);
  }
}
