import { foldKeyPart } from '@sangam/api';
import { type Change, parameterOf, parametersOf, type Shape } from './batch-format.ts';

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

/** The key's cells are the first of a line. */
function keyOf(line: string, keyLength: number): string {
  let end = -1;
  for (let left = keyLength; left > 0; left--) {
    end = line.indexOf('\t', end + 1);
    if (end === -1) return line;
  }
  return line.slice(0, end);
}

/** The table may take 'Bob' and 'bob' for one key. */
function foldedKeyOf(line: string, keyLength: number): unknown {
  const key = keyOf(line, keyLength);
  return keyLength === 1 ? foldKeyPart(parameterOf(key)) : parametersOf(key).map(foldKeyPart).join('\t');
}

/**
 * Gives few groups that, applied in order, leave the table as the changes would one by one. A change that a later one
 * wholly overwrites is left out. The others of a key go into successive rounds, and each round is grouped by shape.
 */
export function groupChanges(changes: readonly Change[], keyLength: number): Group[] {
  if (keyLength === 0) return groupByShape(changes);
  const foldedKeys = changes.map(({ line }) => foldedKeyOf(line, keyLength));
  if (new Set(foldedKeys).size === changes.length) return groupByShape(changes);

  const histories = new Map<unknown, (Change & { readonly key: string })[]>();
  for (const [at, { shape, line }] of changes.entries()) {
    const key = keyOf(line, keyLength);
    const folded = foldedKeys[at];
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
