import { fileURLToPath } from 'node:url';
import { JOB } from '../rows.ts';

/** The jobs whose submissions are kept, by the name of the file that keeps each. */
export const JOBS = { 'every-state': JOB, steps: fileURLToPath(new URL('steps.ts', import.meta.url)) };

/** What steps.ts reads from its working directory. */
export const INPUT = { 'table.csv': 'n;name\n3;three\n1;2;3\n106;more\n7;seven\n' };
