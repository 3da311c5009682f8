import { reasonOf } from '@sangam/base';
import type { CsvDialect } from '../../formats/csv-dialect.ts';
import type { TextBatch } from '../../text/text-batch.ts';
import type { Reading } from './reading.ts';

const LINE_END = /\r\n?|\n/;
const CURE = 'If quotes are plain text in this file, set quote: false';

/**
 * In a file that quotes nothing, a quote that starts a cell and one that ends a later row's make one valid cell of all
 * that lies between. It shows in that every line of the row is a whole row by itself. With tabs, which text seldom
 * holds, that is a bad record; otherwise it may be chance, and is warned of. Setting `quote` settles it.
 */
export function watchingQuotes(
  name: string,
  { delimiter, quote }: CsvDialect,
  width: number,
  { source, context }: Reading,
): (batch: TextBatch, decode: (row: string) => unknown) => (index: number) => unknown {
  if (quote === null || source.options.quote !== undefined) return (batch, decode) => (at) => decode(batch.text(at));
  const mark = delimiter.charAt(0);
  let hasWarned = false;
  const review = (row: string, batch: TextBatch, index: number): void => {
    const lines = row.split(LINE_END).filter((line) => line !== '');
    if (lines.length < 2 || lines.some((line) => line.split(mark).length !== width)) return;
    const doubt = `a quote joins ${lines.length} lines into one row, though each has all its cells`;
    const cure = `${CURE}. If they enclose cells, set quote: '"'`;
    if (mark === '\t' && width > 1) throw new Error(`${doubt}. ${cure}`);
    if (hasWarned) return;
    hasWarned = true;
    context.log.warn({ kind: 'quote', file: name }, `${name}, line ${batch.startOf(index).line}: ${doubt}. ${cure}.`);
  };
  return (batch, decode) => (index) => {
    const row = batch.text(index);
    if (!row.includes(quote)) return decode(row);
    if (row.includes('\n') || row.includes('\r')) review(row, batch, index);
    try {
      return decode(row);
    } catch (error) {
      const reason = reasonOf(error);
      throw reason.startsWith('in field') ? error : new Error(`${reason}. ${CURE}`);
    }
  };
}
