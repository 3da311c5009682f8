import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';

const LOCATION = '__sangamLocation';
const ASKS_FOR_LOCATION = /\bimport\s*\.\s*meta\b|\b__dirname\b|\b__filename\b/;
/** A hashbang and a "use strict" directive count only at the start of a file. */
const PROLOGUE =
  /^\uFEFF?(?:#!.*\r?\n)?(?:(?:\s|\/\/.*\r?\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:'use strict'|"use strict"))?/;

/** For esbuild's `define`: each way to ask where a file is reads the constant that `withLocation` adds. */
export const LOCATION_DEFINES = {
  'import.meta': LOCATION,
  __dirname: `${LOCATION}.dirname`,
  __filename: `${LOCATION}.filename`,
};

/** Makes a file that asks where it is get its own place, not the bundle's. No line changes its number. */
export function withLocation(source: string, path: string): string | undefined {
  if (!ASKS_FOR_LOCATION.test(source)) return undefined;
  const location = JSON.stringify({ url: pathToFileURL(path).href, dirname: dirname(path), filename: path });
  return source.replace(PROLOGUE, (prologue) => `${prologue};const ${LOCATION} = ${location};`);
}
