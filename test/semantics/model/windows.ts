import { type Event, isOuter, type Model, type Outputs, type Side, sameKey, type WindowSpec } from './types.ts';

interface Window {
  start: number;
  end: number;
  members: { side: Side; event: Event }[];
  hasFired: boolean;
  /** Whether it holds something that no firing has shown. */
  isPending: boolean;
}

function spansOf({ window }: WindowSpec, { ts, gap = 0 }: Event): [start: number, end: number][] {
  if (window.type === 'session') return [[ts, ts + (window.gap === 'dynamic' ? gap : window.gap)]];
  const slide = window.type === 'sliding' ? window.slide : window.size;
  const spans: [number, number][] = [];
  for (let start = ts - window.size + 1; start <= ts; start++) {
    if ((start - (window.offset ?? 0)) % slide === 0) spans.push([start, start + window.size]);
  }
  return spans;
}

export function windowModel(spec: WindowSpec, out: Outputs): Model {
  const lateness = spec.lateness ?? 0;
  let open: Window[] = [];
  let watermark = -Infinity;

  const isClosed = ({ end }: Window) => watermark >= end - 1 + lateness;

  function fireIfDue(window: Window): void {
    if (!window.isPending || watermark < window.end - 1) return;
    const [lefts = [], rights = []] = ['left', 'right'].map((side) =>
      window.members.filter((member) => member.side === side).map(({ event }) => event),
    );
    const ts = spec.window.time === 'processing' ? Number.NaN : window.end - 1;
    const common = { ts, context: [window.start, window.end, window.hasFired] };
    window.hasFired = true;
    window.isPending = false;

    if (spec.op !== 'join') {
      out.result({ left: lefts, right: rights, ...common });
      return;
    }
    for (const left of lefts) for (const right of rights) out.result({ left, right, ...common });
    if (rights.length === 0 && isOuter(spec.kind, 'left')) {
      for (const left of lefts) out.result({ left, right: null, ...common });
    }
    if (lefts.length === 0 && isOuter(spec.kind, 'right')) {
      for (const right of rights) out.result({ left: null, right, ...common });
    }
  }

  return {
    record(side, event) {
      let isTaken = false;
      for (const [start, end] of spansOf(spec, event)) {
        const meets = (other: Window) =>
          spec.window.type === 'session' ? other.start <= end && start <= other.end : other.start === start;
        const parts = open.filter(
          (other) => meets(other) && other.members.some((member) => sameKey(member.event, event)),
        );
        const window = {
          start: Math.min(start, ...parts.map((part) => part.start)),
          end: Math.max(end, ...parts.map((part) => part.end)),
          members: [...parts.flatMap((part) => part.members), { side, event }],
          hasFired: parts.some((part) => part.hasFired),
          isPending: true,
        };
        if (isClosed(window)) continue;
        isTaken = true;
        open = [...open.filter((other) => !parts.includes(other)), window];
        fireIfDue(window);
      }
      if (!isTaken && event.ts + lateness <= watermark) out.late(side, event);
    },
    advance(time) {
      watermark = time;
      open.forEach(fireIfDue);
      open = open.filter((window) => !isClosed(window));
      return watermark;
    },
  };
}
