// `npm run bench:docs [-- FILE]`: puts a run's results into docs/performance.md and its chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_RESULTS_FILE, readResults } from '../results.ts';
import { BENCH } from '../system/folders.ts';
import { chart } from './chart.ts';
import { fillPage } from './page.ts';
import { sections } from './tables.ts';

const results = readResults(process.argv[2] ?? DEFAULT_RESULTS_FILE);
const page = join(BENCH, '..', 'docs', 'performance.md');
const picture = results.workloads.length === 0 ? '' : '![Events a second by workload and engine](performance.svg)';

writeFileSync(page, fillPage(readFileSync(page, 'utf8'), { ...sections(results), chart: picture }));
if (picture) writeFileSync(page.replace(/md$/, 'svg'), chart(results.workloads));
console.log(`Updated ${page}`);
