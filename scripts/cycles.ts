type Graph = ReadonlyMap<string, Iterable<string>>;

/** The shortest way from a node back to itself, with that node at both ends. */
export function cycleThrough(start: string, graph: Graph): string[] | undefined {
  const paths = new Map([[start, [start]]]);
  for (const [node, path] of paths) {
    for (const next of graph.get(node) ?? []) {
      if (next === start) return [...path, start];
      if (!paths.has(next)) paths.set(next, [...path, next]);
    }
  }
  return undefined;
}
