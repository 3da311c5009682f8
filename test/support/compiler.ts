import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../tools/build/layout.ts';
import { scratchFolder, startProgram } from '../../tools/command.ts';

/** Checks the files with the project's compiler settings, and gives the compiler's complaints. */
export async function typeErrorsIn(files: readonly string[]): Promise<string[]> {
  const project = join(scratchFolder(), 'tsconfig.json');
  const compilerOptions = { typeRoots: [join(ROOT, 'node_modules/@types')] };
  const include = [join(ROOT, 'packages/*/src/**/*.d.ts')];
  writeFileSync(project, JSON.stringify({ extends: join(ROOT, 'tsconfig.json'), compilerOptions, files, include }));
  const compiler = startProgram(join(ROOT, 'node_modules/.bin/tsc'), ['-p', project], { cwd: ROOT });
  const { code, stdout, stderr } = await compiler.exited;
  return code === 0 ? [] : `${stdout}${stderr}`.trim().split(/\n(?! )/);
}
