import { foldKeyPart } from '@sangam/api';
import { type Change, parameterOf, type Shape } from './batch-format.ts';

/** Lines that one statement can apply. No two have the same key. */
export interface Group {
  readonly shape: Shape;
  readonly lines: string[];
}

function groupByShape(changes: Iterable<Change>): Group[] {
  const groups = new Map<Shape, Group>();
  for (const { shape, line } of changes) {
    const group = groups.get(shape);
    if (group === undefined) groups.set(shape, { shape, lines: [line] });
    else group.lines.push(line);
  }
  // Deletes go first, since they may free a unique value that another row takes.
  return [...groups.values()].sort((a, b) => Number(b.shape.action === 'delete') - Number(a.shape.action === 'delete'));
}

/**
 * Gives few groups that, applied in order, leave the table as the changes would one by one. A change that a later one
 * wholly overwrites is left out. The others of a key go into successive rounds, and each round is grouped by shape.
 */
export function groupChanges(changes: readonly Change[], keyLength: number): Group[] {
  if (keyLength === 0) return groupByShape(changes);
  // By folded key, since the table may take 'Bob' and 'bob' for one.
  const histories = new Map<unknown, (Change & { readonly key: string })[]>();
  for (const { shape, line } of changes) {
    const cells = line.split('\t', keyLength);
    const key = cells.join('\t');
    const parts = cells.map((cell) => foldKeyPart(parameterOf(cell)));
    const folded = keyLength === 1 ? parts[0] : parts.join('\t');
    const history = histories.get(folded) ?? [];
    if (history.length === 0) histories.set(folded, history);
    while (history.at(-1)?.key === key && (shape.action === 'delete' || history.at(-1)?.shape === shape)) history.pop();
    history.push({ shape, line, key });
  }
  const rounds: Change[][] = [];
  for (const history of histories.values()) {
    history.forEach((change, round) => {
      rounds[round] ??= [];
      rounds[round].push(change);
    });
  }
  return rounds.flatMap(groupByShape);
}
