import { build } from './build/index.ts';

await build({ types: process.argv.includes('--types') });
