// `npm run bench:docs [-- FILE…]`: merges runs into the published results, and puts those into the README,
// docs/reference/performance.md and its chart.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { DEFAULT_RESULTS_FILE, readResults, writeResults } from '../results.ts';
import { BENCH } from '../system/folders.ts';
import { chart } from './chart.ts';
import { headline } from './headline.ts';
import { publishable } from './merge.ts';
import { fillPage } from './page.ts';
import { sections } from './tables.ts';

const PUBLISHED = join(BENCH, '..', 'docs', 'reference', 'performance.json');

function fill(file: string, parts: Record<string, string>): void {
  const page = join(BENCH, '..', file);
  writeFileSync(page, fillPage(readFileSync(page, 'utf8'), parts));
  console.log(`Updated ${file}`);
}

const { values, positionals } = parseArgs({ options: { fresh: { type: 'boolean' } }, allowPositionals: true });
const files = [
  ...(existsSync(PUBLISHED) && !values.fresh ? [PUBLISHED] : []),
  ...(positionals.length > 0 ? positionals : [DEFAULT_RESULTS_FILE]),
];
const results = publishable(files.map(readResults));
const picture = results.workloads.length === 0 ? '' : '![Events a second by workload and engine](performance.svg)';

writeResults(PUBLISHED, results);
fill('docs/reference/performance.md', { ...sections(results), chart: picture });
fill('README.md', { headline: headline(results) });
if (picture) writeFileSync(PUBLISHED.replace(/json$/, 'svg'), chart(results.workloads));
