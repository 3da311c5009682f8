import fc from 'fast-check';
import { expect, it } from 'vitest';
import { draw, NODE } from '../browser/graph/drawing.ts';
import { layOut } from '../browser/graph/layout.ts';

/** Each node is a source, or takes one or two of the nodes before it. */
const graphs = fc
  .array(fc.array(fc.nat(5), { maxLength: 2 }), { minLength: 1, maxLength: 40, size: 'max' })
  .map((all) =>
    all.map((steps, index) => ({
      index,
      inputs: (index === 0 ? [] : steps).map((step) => ({
        partitioning: 'hash',
        ports: [{ node: Math.max(0, index - 1 - step), output: 'main' }],
      })),
    })),
  );
const rooms = fc.constantFrom({ width: 1270, height: 650 }, { width: 364, height: 600 });

it('draws any graph with its operators apart and inside, and no edge ending or turning in one', () => {
  const property = fc.property(graphs, rooms, (nodes, room) => {
    const drawing = draw(layOut(nodes), room);
    const corners = nodes.map(({ index }) => drawing.cornerOf(index));
    const covering = (x, y) =>
      corners.filter((at) => x > at.x + 1 && x < at.x + NODE.width - 1 && y > at.y + 1 && y < at.y + NODE.height - 1);
    const isInside = (x, y) => x >= 0 && y >= 0 && x <= drawing.width && y <= drawing.height;
    const isApart = (a, b) => a === b || Math.abs(a.x - b.x) > NODE.width || Math.abs(a.y - b.y) > NODE.height;
    expect(corners.every((a) => corners.every((b) => isApart(a, b)))).toBe(true);
    expect(corners.every(({ x, y }) => isInside(x, y) && isInside(x + NODE.width, y + NODE.height))).toBe(true);
    const paths = drawing.edges().map(({ path }) => path);
    const points = paths.flatMap((path) => [...path.matchAll(/([-\d.e]+) ([-\d.e]+)/g)].map(([, x, y]) => [+x, +y]));
    expect(points.filter(([x, y]) => !isInside(x, y) || covering(x, y).length > 0)).toEqual([]);
    expect(paths.filter((path) => path.endsWith('z'))).toHaveLength(nodes.flatMap(({ inputs }) => inputs).length);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

it.each([[[2, 4]], [[4, 2]]])('puts a source that is joined late beside its partner, in the order %j', (inputs) => {
  const feeders = [[], [], [0], [1], [], inputs, [3]];
  const nodes = feeders.map((from, index) => ({
    index,
    inputs: from.map((node) => ({ ports: [{ node, output: 'main' }] })),
  }));
  const [, second] = layOut(nodes).columns;
  expect(second.toSorted((a, b) => a.row - b.row).map(({ node }) => node)).toEqual([...inputs, 3]);
});
