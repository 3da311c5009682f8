import { expect, it } from 'vitest';
import { scratchFolder } from '../tools/command.ts';
import { folderOrderProblems } from './folder-order.ts';

const paths = { '@sangam/low': ['./packages/low/src/index.ts'] };

/** Takes what each file imports. */
const problemsOf = (imports) =>
  folderOrderProblems(
    scratchFolder({
      'tsconfig.json': JSON.stringify({ compilerOptions: { paths } }),
      ...Object.fromEntries(Object.entries(imports).map(([file, from]) => [file, `import type { A } from '${from}';`])),
    }),
  );

it('names the imports that tie a circle, once', () => {
  expect(problemsOf({ 'bench/a/one.ts': '../b/two.ts', 'bench/b/three.ts': '../a/four.ts' })).toEqual([
    'Folders import each other in a circle: bench/a/ -> bench/b/ -> bench/a/\n' +
      '  bench/a/one.ts imports bench/b/two.ts\n' +
      '  bench/b/three.ts imports bench/a/four.ts',
  ]);
});

it.each([
  ['scripts/ -> test/ -> scripts/', { 'scripts/a.mjs': '../test/b.ts', 'test/c/d.ts': '../../scripts/e.ts' }],
  ['packages/ -> tools/ -> packages/', { 'tools/a.ts': '@sangam/low', 'packages/low/b.ts': '../../tools/c.ts' }],
  ['tools/a/ -> tools/b.ts -> tools/a/', { 'tools/a/one.ts': '../b.ts', 'tools/b.ts': './a/two.ts' }],
  [
    'test/x/y/a/ -> test/x/y/b/ -> test/x/y/c.ts -> test/x/y/a/',
    { 'test/x/y/a/z/one.tsx': '../../b/two.ts', 'test/x/y/b/three.ts': '../c.ts', 'test/x/y/c.ts': './a/four.ts' },
  ],
])('finds %s', (circle, imports) => {
  expect(problemsOf(imports).map((problem) => problem.split('\n')[0])).toEqual([
    `Folders import each other in a circle: ${circle}`,
  ]);
});

it.each([
  ['a folder between two files', { 'tools/top.ts': './a/one.ts', 'tools/a/one.ts': '../bottom.ts' }],
  ['a circle of files alone', { 'tools/a.ts': './b.ts', 'tools/b.ts': './a.ts' }],
  ['a test that reaches up', { 'tools/a.ts': '@sangam/low', 'packages/low/a.test.ts': '../../tools/a.ts' }],
  ['test support', { 'tools/a.ts': '@sangam/low', 'packages/low/test-support/a.ts': '../../../tools/a.ts' }],
])('accepts %s', (_, imports) => {
  expect(problemsOf(imports)).toEqual([]);
});
