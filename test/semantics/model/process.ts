import type { Player } from '../script.ts';
import { ModelState } from './state.ts';
import { type Event, keyText } from './types.ts';

type Domain = 'event' | 'processing';
type Functions = Record<string, (argument: unknown, ctx: unknown) => void>;

/** A timestamp is a whole number, so before the first watermark a processing timer gets the earliest `Date`. */
const EARLIEST_TIME = -8.64e15;

interface Timer {
  readonly key: unknown;
  readonly domain: Domain;
  readonly time: number;
}

/**
 * Runs process functions on plain maps. Each source has the name of the function that it feeds; `timed` lists those
 * whose watermarks count. Results go to the sink `rows`, and side outputs to the sinks named like their tags.
 */
export function processModel(
  functions: Functions,
  timed: readonly string[],
  emit: (sink: string, value: unknown, timestamp: number) => void,
): Player<Event> {
  const inputs = new Map(timed.map((source) => [source, -Infinity]));
  const states = new Map<string, ModelState>();
  const timers = new Map<string, Timer>();
  let watermark = -Infinity;
  let now = 0;

  function contextOf(key: unknown, timestamp: number, timeDomain?: Domain) {
    const idOf = (domain: Domain, time: number) => JSON.stringify([keyText(key), domain, time]);
    const set = (domain: Domain) => (time: number) => timers.set(idOf(domain, time), { key, domain, time });
    const cancel = (domain: Domain) => (time: number) => timers.delete(idOf(domain, time));
    return {
      key,
      timestamp,
      watermark,
      timeDomain,
      processingTime: now,
      emit: (value: unknown) => emit('rows', value, timestamp),
      output: (tag: { name: string }, value: unknown) => emit(tag.name, value, timestamp),
      timers: {
        atEventTime: set('event'),
        atProcessingTime: set('processing'),
        cancelEventTime: cancel('event'),
        cancelProcessingTime: cancel('processing'),
      },
      state(descriptor: { kind: string; name: string; ttlMs: number | null }) {
        const id = JSON.stringify([descriptor.name, descriptor.kind === 'broadcast' ? '' : keyText(key)]);
        if (!states.has(id)) states.set(id, new ModelState(descriptor, () => now));
        return states.get(id);
      },
    };
  }

  function fire(domain: Domain, upTo: number): void {
    for (;;) {
      const due = [...timers].filter(([, timer]) => timer.domain === domain && timer.time <= upTo);
      const [first] = due.sort(([, a], [, b]) => a.time - b.time);
      if (first === undefined) return;
      const [id, { key, time }] = first;
      timers.delete(id);
      functions.onTimer?.(
        time,
        contextOf(key, domain === 'event' ? time : Math.max(watermark + 1, EARLIEST_TIME), domain),
      );
    }
  }

  function advance(time: number): void {
    if (time <= watermark) return;
    watermark = time;
    fire('event', watermark);
  }

  return {
    push: (source, event) => functions[source]?.(event, contextOf(event.key, event.ts)),
    watermark(source, time) {
      if (inputs.has(source)) inputs.set(source, Math.max(inputs.get(source) ?? time, time));
      advance(Math.min(...inputs.values()));
    },
    clock(time) {
      now = time;
      fire('processing', now);
    },
    end: () => advance(Infinity),
  };
}
