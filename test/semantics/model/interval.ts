import { type Event, type IntervalSpec, isOuter, type Model, type Outputs, type Side, sameKey } from './types.ts';

/** It forgets nothing, so an engine that releases a record too soon gives other rows. */
export function intervalModel(spec: IntervalSpec, out: Outputs): Model {
  const lower = spec.lower + (spec.lowerExclusive ? 1 : 0);
  const upper = spec.upper - (spec.upperExclusive ? 1 : 0);
  const seen: { side: Side; event: Event; isShown: boolean }[] = [];
  let watermark = -Infinity;

  function emit(left: Event | null, right: Event | null): void {
    const chosen = spec.timestampFrom && { left, right }[spec.timestampFrom];
    const ts = chosen?.ts ?? Math.max(left?.ts ?? -Infinity, right?.ts ?? -Infinity);
    out.result({ left, right, ts, context: [left?.ts ?? null, right?.ts ?? null] });
  }

  function matchFirst(): void {
    for (const entry of seen.filter(({ side, isShown }) => side === 'left' && !isShown)) {
      const left = entry.event;
      const [first] = seen
        .flatMap(({ side, event }) => (side === 'right' && sameKey(event, left) ? [event] : []))
        .filter(({ ts }) => ts >= left.ts + lower && ts <= left.ts + upper)
        .sort((a, b) => a.ts - b.ts);
      if (first === undefined || first.ts > watermark) continue;
      entry.isShown = true;
      emit(left, first);
    }
  }

  function giveDue(): void {
    if (spec.firstMatch) matchFirst();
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
        if (spec.firstMatch || right.ts < left.ts + lower || right.ts > left.ts + upper) continue;
        entry.isShown = true;
        other.isShown = true;
        emit(left, right);
      }
      seen.push(entry);
      giveDue();
    },
    advance(time) {
      watermark = time;
      giveDue();
      const givesTime = (side: Side): boolean => isOuter(spec.kind, side) || spec.timestampFrom === side;
      return watermark - 1 - Math.max(0, givesTime('left') ? upper : 0, givesTime('right') ? -lower : 0);
    },
  };
}
