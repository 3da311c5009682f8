import { expect, it } from 'vitest';
import { scratchFolder } from '../tools/command.ts';
import { packageOrderProblems } from './package-order.ts';

const manifest = (name, ...needs) =>
  JSON.stringify({ name, version: '0', dependencies: Object.fromEntries(needs.map((need) => [need, '*'])) });

const workspace = (files) =>
  scratchFolder({
    'package.json': manifest('root', 'zod'),
    'packages/low/package.json': manifest('@sangam/low'),
    'packages/high/package.json': manifest('@sangam/high', '@sangam/low'),
    'packages/high/src/index.ts': "import { z } from 'zod';\nimport 'node:fs';\nexport * from '@sangam/low';",
    ...files,
  });

it('accepts what is declared', () => {
  expect(packageOrderProblems(workspace({}))).toEqual([]);
});

it.each([
  ["import type { A } from '@sangam/high';", '@sangam/high, which packages/low/package.json does not list'],
  ["import {\n  a,\n} from '@sangam/high';", '@sangam/high, which packages/low/package.json does not list'],
  ["const a = await import('left-pad/x');", 'left-pad/x, which the root package.json does not list'],
  ["export * from '../../high/src/index.ts';", '../../high/src/index.ts, which lies outside its package'],
])('refuses %j', (source, problem) => {
  expect(packageOrderProblems(workspace({ 'packages/low/src/a.ts': source }))).toEqual([
    `packages/low/src/a.ts imports ${problem}`,
  ]);
});

it('finds a circle', () => {
  expect(
    packageOrderProblems(workspace({ 'packages/low/package.json': manifest('@sangam/low', '@sangam/high') })),
  ).toEqual(['Packages depend on each other in a circle: @sangam/high -> @sangam/low -> @sangam/high']);
});
