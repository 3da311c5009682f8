import { isAbsolute, relative } from 'node:path';

export { safeLine, safeText } from '@sangam/base';

/** Relative to the working directory, when it lies below it. */
export function displayPath(path: string): string {
  const short = relative(process.cwd(), path);
  return short === '' || short.startsWith('..') || isAbsolute(short) ? path : short;
}

export function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}
