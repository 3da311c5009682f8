import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { ROOT } from '../tools/build/layout.ts';
import { scratchFolder } from '../tools/command.ts';
import { typeErrorsIn } from './support/compiler.ts';

it('gives jobs their exact types, and refuses those that do not fit', async () => {
  const folder = scratchFolder({ 'wrong.ts': "import { tumbling } from 'sangam';\ntumbling(true);\n" });
  // The wrong file shows that the compiler looked.
  const errors = await typeErrorsIn([
    ...globSync('packages/*/src/**/*.test-d.ts', { cwd: ROOT, absolute: true }),
    join(folder, 'wrong.ts'),
  ]);
  expect(errors).toEqual([expect.stringMatching(/wrong\.ts\(2,10\): error TS2345/)]);
});
