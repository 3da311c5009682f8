import { figure } from '../../tools/statistics.ts';

export type Cell = string | number | undefined;

/** Markdown that is lined up, so that it reads in a terminal too. Empty when it has no rows. */
export function table(header: readonly string[], rows: readonly Cell[][]): string {
  if (rows.length === 0) return '';
  const text = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? figure(cell) : (cell ?? ''))));
  const widths = header.map((title, column) => Math.max(title.length, ...text.map((row) => row[column]?.length ?? 0)));
  const line = (cells: readonly string[]): string =>
    `| ${widths.map((width, column) => (cells[column] ?? '').padEnd(width)).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...text].map(line).join('\n');
}
