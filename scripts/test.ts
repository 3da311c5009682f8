import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { z } from 'zod';
import { build } from '../tools/build/index.ts';
import { ROOT } from '../tools/build/layout.ts';
import { missingServices } from '../tools/services.ts';
import { folderOrderProblems, packageOrderProblems } from './package-order.ts';

const REPORT = join(ROOT, '.cache', 'test-report.json');

const reportSchema = z.object({
  testResults: z.array(
    z.object({ name: z.string(), status: z.string(), assertionResults: z.array(z.object({ status: z.string() })) }),
  ),
});

/** Checks that have failed. The later ones run all the same, so that one run shows everything. */
const failedChecks: string[] = [];

function run(title: string, program: string, ...args: string[]): boolean {
  console.log(`\n== ${title}`);
  const { status, error } = spawnSync(program, args, { cwd: ROOT, stdio: 'inherit' });
  if (error) console.error(error.message);
  return status === 0;
}

if (!run('Lint and format', 'biome', 'check', '--error-on-warnings')) failedChecks.push('lint and format');
if (!run('Types', 'tsc', '-p', 'tsconfig.check.json')) failedChecks.push('types');
if (!run('Types of the dashboard', 'tsc', '-p', 'packages/dashboard/browser')) failedChecks.push('dashboard types');

console.log('\n== Order of packages and folders');
const problems = [...packageOrderProblems(ROOT), ...folderOrderProblems(ROOT)];
for (const problem of problems) console.error(problem);
if (problems.length > 0) failedChecks.push('order of packages and folders');

console.log('\n== Build');
await build({ types: true }).catch((error: unknown) => {
  console.error(error);
  failedChecks.push('build');
});

rmSync(REPORT, { force: true });
const reporters = ['--reporter=default', '--reporter=json', `--outputFile.json=${REPORT}`];
const testsPassed = run('Tests', 'vitest', 'run', ...reporters, ...process.argv.slice(2));

const files = existsSync(REPORT) ? reportSchema.parse(JSON.parse(readFileSync(REPORT, 'utf8'))).testResults : [];
const totals = { passed: 0, failed: 0, skipped: 0 };
const skips: string[] = [];
for (const { name, status, assertionResults } of files) {
  const passed = assertionResults.filter((test) => test.status === 'passed').length;
  const failed = assertionResults.filter((test) => test.status === 'failed').length;
  const skipped = assertionResults.length - passed - failed;
  totals.passed += passed;
  // A file can fail with no failed test, as when it cannot be loaded.
  totals.failed += Math.max(failed, status === 'failed' ? 1 : 0);
  totals.skipped += skipped;
  if (skipped > 0) skips.push(`  ${relative(ROOT, name)}: ${skipped} of ${assertionResults.length}`);
}
if (!testsPassed && totals.failed === 0) failedChecks.push('the test run itself');

if (skips.length > 0) {
  console.log(`\nSkipped tests:\n${skips.join('\n')}`);
  for (const { name, remedy } of missingServices()) console.log(`For those that need ${name}: ${remedy}`);
}
if (failedChecks.length > 0) console.log(`\nFailed checks: ${failedChecks.join(', ')}`);
const failed = totals.failed + failedChecks.length;
console.log(`\n${totals.passed} passed, ${failed} failed, ${totals.skipped} skipped`);
process.exitCode = failed === 0 ? 0 : 1;
