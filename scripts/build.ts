import { build } from '../tools/build/index.ts';

await build({ types: process.argv.includes('--types') });
