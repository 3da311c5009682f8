import { type AsOfSpec, type Event, type Model, type Outputs, sameKey } from './types.ts';

export function asOfModel({ kind, within = Infinity }: AsOfSpec, out: Outputs): Model {
  const versions: Event[] = [];
  let waiting: Event[] = [];
  let watermark = -Infinity;

  return {
    record(side, event) {
      if (side === 'right') versions.push(event);
      else if (event.ts <= watermark) out.late(side, event);
      else waiting.push(event);
    },
    advance(time) {
      watermark = time;
      for (const left of waiting.filter(({ ts }) => ts <= watermark)) {
        const usable = versions.filter(
          (right) => sameKey(left, right) && right.ts <= left.ts && left.ts - right.ts <= within,
        );
        // The sort is stable, so among equal times the last to arrive stays last.
        const right = usable.sort((a, b) => a.ts - b.ts).at(-1) ?? null;
        if (right !== null || kind === 'left')
          out.result({ left, right, ts: left.ts, context: [left.ts, right?.ts ?? null] });
      }
      waiting = waiting.filter(({ ts }) => ts > watermark);
      return watermark;
    },
  };
}
