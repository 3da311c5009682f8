import { SourceMap, type SourceMapPayload } from 'node:module';
import { relative, resolve } from 'node:path';
import { BUNDLE_NAME } from '@sangam/plan';
import type { Failure } from '@sangam/protocol';

const FRAME = new RegExp(`${BUNDLE_NAME}:(\\d+):(\\d+)`, 'g');
const WIDEST_QUOTE = 200;

/**
 * Points a failure's stack at the job's own files, and ends its message with the innermost line that is the user's.
 * Those are the files whose text is in the map.
 */
export function withSourceLines(failure: Failure, sourceMap: string, workingDirectory: string): Failure {
  const payload: SourceMapPayload = JSON.parse(sourceMap);
  const map = new SourceMap(payload);
  let quote = '';
  const stack = failure.stack?.replace(FRAME, (frame, line: string, column: string) => {
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!('originalSource' in entry)) return frame;
    const { originalSource, originalLine, originalColumn } = entry;
    const file = resolve(workingDirectory, originalSource);
    const nearby = relative(workingDirectory, file);
    const place = `${nearby.startsWith('..') ? file : nearby}:${originalLine + 1}:${originalColumn + 1}`;
    const text = payload.sourcesContent?.[payload.sources.indexOf(originalSource)]?.split(/\r\n?|\n/)[originalLine];
    if (text !== undefined) quote ||= `\n  at ${place}\n  ${originalLine + 1} | ${text.trim().slice(0, WIDEST_QUOTE)}`;
    return place;
  });
  return { ...failure, message: failure.message + quote, stack: stack ?? null };
}
