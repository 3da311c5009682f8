import { outOfRange } from '@sangam/base';
import type { GraphNode } from '@sangam/plan';

export interface Place {
  readonly column: number;
  /** May lie between two rows. */
  readonly row: number;
}

/** Puts each node, by index, to the right of all that feed it, and as level with them as there is room for. */
export function layOut(nodes: readonly GraphNode[]): Place[] {
  const places: Place[] = [];
  for (const { inputs } of nodes) {
    const feeders = inputs.flatMap(({ ports }) => ports.map((port) => places[port.node] ?? outOfRange()));
    const column = Math.max(-1, ...feeders.map((feeder) => feeder.column)) + 1;
    let row = feeders.reduce((sum, feeder) => sum + feeder.row / feeders.length, 0);
    const taken = places.filter((place) => place.column === column).map((place) => place.row);
    for (const other of taken.sort((a, b) => a - b)) if (Math.abs(other - row) < 1) row = other + 1;
    places.push({ column, row });
  }
  return places;
}
