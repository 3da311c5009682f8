import { maxOf, outOfRange, sumOf } from '@sangam/base';
import type { GraphNode } from '@sangam/plan';

/** The room that an edge takes as it passes through a column, where an operator takes 1. */
const LANE = 0.22;

/** An operator, or its output on the way through a later column. */
export interface Place {
  readonly node: number;
  readonly column: number;
  readonly size: number;
  /** Of its middle. It may lie between two rows. */
  row: number;
}

/** Joins places in neighbouring columns. */
export interface Link {
  readonly from: Place;
  readonly to: Place;
  /** Null where the edge goes on beyond `to`. */
  readonly arrival: { readonly side: number | null; readonly label: string } | null;
}

export interface Layout {
  /** By index. */
  readonly operators: readonly Place[];
  readonly columns: readonly (readonly Place[])[];
  readonly links: readonly Link[];
}

/** Puts each node in a column after all that feed it, as level with them as there is room for. No edge crosses a node. */
export function layOut(nodes: readonly GraphNode[]): Layout {
  const operators = columnsOf(nodes).map((column, node): Place => ({ node, column, size: 1, row: 0 }));
  const columns = Array.from({ length: maxOf(operators, ({ column }) => column) + 1 }, (): Place[] => []);
  for (const place of operators) columns[place.column]?.push(place);
  const links: Link[] = [];
  const trails = operators.map((place) => [place]);
  const reach = (node: number, column: number): Place => {
    const trail = trails[node] ?? outOfRange();
    for (let from = trail.at(-1) ?? outOfRange(); from.column < column; from = trail.at(-1) ?? outOfRange()) {
      const to = { node, column: from.column + 1, size: LANE, row: 0 };
      trail.push(to);
      columns[to.column]?.push(to);
      links.push({ from, to, arrival: null });
    }
    return trail.find((place) => place.column === column) ?? outOfRange();
  };
  for (const { index, inputs } of nodes) {
    const to = operators[index] ?? outOfRange();
    for (const [side, { ports, partitioning }] of inputs.entries()) {
      for (const { node, output } of ports) {
        const label =
          output !== 'main' ? output.replace('side:', '') : partitioning === 'broadcast' ? partitioning : '';
        links.push({ from: reach(node, to.column - 1), to, arrival: { side: inputs.length > 1 ? side : null, label } });
      }
    }
  }
  const feeders = new Map(columns.flat().map((place): [Place, Place[]] => [place, []]));
  for (const { from, to } of links) feeders.get(to)?.push(from);
  const partnersOf = (place: Place): Place[] =>
    links.flatMap(({ from, to }) => (from === place ? (feeders.get(to) ?? outOfRange()) : []));
  for (const column of columns) assignRows(column, (place) => feeders.get(place) ?? outOfRange(), partnersOf);
  return { operators, columns, links };
}

/** A source stands just before its first consumer, so that one which is joined late needs no long edge. */
function columnsOf(nodes: readonly GraphNode[]): number[] {
  const feedersOf = ({ inputs }: GraphNode): number[] => inputs.flatMap(({ ports }) => ports.map(({ node }) => node));
  const columns: number[] = [];
  for (const node of nodes) columns.push(Math.max(-1, ...feedersOf(node).map((at) => columns[at] ?? outOfRange())) + 1);
  const latest = new Map<number, number>();
  for (const node of nodes.toReversed()) {
    const own = columns[node.index] ?? outOfRange();
    const column = node.inputs.length === 0 ? (latest.get(node.index) ?? own) : own;
    columns[node.index] = column;
    for (const feeder of feedersOf(node)) latest.set(feeder, Math.min(latest.get(feeder) ?? Infinity, column - 1));
  }
  return columns;
}

type Related = (place: Place) => Place[];

/** `partnersOf` gives all that feed the same consumers, left first. A source goes beside those, so that its edge crosses few others. */
function assignRows(column: readonly Place[], feedersOf: Related, partnersOf: Related): void {
  const targets = column.map((place) => {
    const all = feedersOf(place);
    // A chain of joins would otherwise sink by half a row at each new source.
    const main = all.filter((feeder) => feeder.column === 0 || feedersOf(feeder).length > 0);
    const feeders = main.length > 0 ? main : all;
    return { place, row: feeders.length === 0 ? null : sumOf(feeders, ({ row }) => row) / feeders.length };
  });
  const fed = targets.flatMap(({ place, row }) => (row === null ? [] : [{ place, row }])).sort((a, b) => a.row - b.row);
  const order: typeof targets = [...fed];
  for (const source of targets.filter(({ row }) => row === null)) {
    const partners = partnersOf(source.place);
    const last = order.findLastIndex(({ place }) => partners.includes(place));
    const next = partners[0] === source.place ? fed.find(({ place }) => partners.includes(place)) : undefined;
    if (next) order.splice(order.indexOf(next), 0, { place: source.place, row: next.row - (1 + next.place.size) / 2 });
    else order.splice(last < 0 ? order.length : last + 1, 0, source);
  }
  let edge = fed.length === 0 ? 0 : -Infinity;
  for (const { place, row } of order) {
    place.row = Math.max(row ?? -Infinity, edge + place.size / 2);
    edge = place.row + place.size / 2;
  }
  const drift = sumOf(fed, ({ place, row }) => (place.row - row) / fed.length);
  for (const place of column) place.row -= drift;
}
