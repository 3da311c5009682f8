import { type Event, type IntervalSpec, isOuter, type Model, type Outputs, type Side, sameKey } from './types.ts';

/** It forgets nothing, so an engine that releases a record too soon gives other rows. */
export function intervalModel(spec: IntervalSpec, out: Outputs): Model {
  const lower = spec.lower + (spec.lowerExclusive ? 1 : 0);
  const upper = spec.upper - (spec.upperExclusive ? 1 : 0);
  const seen: { side: Side; event: Event; isShown: boolean }[] = [];
  let watermark = -Infinity;

  function emit(left: Event | null, right: Event | null): void {
    const ts = Math.max(left?.ts ?? -Infinity, right?.ts ?? -Infinity);
    out.result({ left, right, ts, context: [left?.ts ?? null, right?.ts ?? null] });
  }

  function padExpired(): void {
    for (const entry of seen) {
      const { side, event } = entry;
      const deadline = side === 'left' ? event.ts + upper : event.ts - lower;
      if (entry.isShown || !isOuter(spec.kind, side) || watermark <= deadline) continue;
      entry.isShown = true;
      if (side === 'left') emit(event, null);
      else emit(null, event);
    }
  }

  return {
    record(side, event) {
      if (event.ts < watermark) return out.late(side, event);
      const entry = { side, event, isShown: false };
      for (const other of seen.filter((candidate) => candidate.side !== side && sameKey(candidate.event, event))) {
        const [left, right] = side === 'left' ? [event, other.event] : [other.event, event];
        if (right.ts < left.ts + lower || right.ts > left.ts + upper) continue;
        entry.isShown = true;
        other.isShown = true;
        emit(left, right);
      }
      seen.push(entry);
      padExpired();
    },
    advance(time) {
      watermark = time;
      padExpired();
      return (
        watermark - 1 - Math.max(0, isOuter(spec.kind, 'left') ? upper : 0, isOuter(spec.kind, 'right') ? -lower : 0)
      );
    },
  };
}
