import type { SourceDriver } from '@sangam/connectors';
import type { Row } from './workload.ts';
import type { SimulatedProcess } from './world.ts';

/** A replayable log whose rows are written as simulated time passes. A position is an index. */
export function simulatedSource(splits: readonly (readonly Row[])[], process: SimulatedProcess): SourceDriver {
  const { world } = process;
  return {
    discover: async (when) => (when === 'first-start' ? splits.map((_, id) => ({ id: String(id), position: 0 })) : []),
    open({ id, position }) {
      const rows = splits[Number(id)] ?? [];
      const isWritten = (index: number): boolean => (rows[index]?.ts ?? Infinity) <= world.nowMs;
      let next = Number(position);
      return {
        async next() {
          const first = next;
          await process.sleep(Math.max(0, (rows[first]?.ts ?? 0) - world.nowMs) + world.random.int(1, 10));
          if (first === rows.length) return null;
          const most = world.random.int(1, 8);
          while (next - first < most && isWritten(next)) next++;
          return {
            count: next - first,
            read: (index) => rows[first + index],
            raw: (index) => JSON.stringify(rows[first + index]),
            place: (index) => `split ${id}, row ${first + index}`,
            position: next,
            positionAfter: (index) => first + index + 1,
            caughtUp: !isWritten(next),
            loaded: next === rows.length,
          };
        },
      };
    },
    close: async () => {},
  };
}
