import { type Stream, session, sliding, tumbling, type WindowAssigner } from 'sangam';
import type { Window } from './script.ts';

export interface Event {
  key: string | null;
  ts: number;
  id: string;
}

export type Events = Stream<Event>;

export const keyOf = (event: Event): string | null => event.key;

export function assigner(window: Window): WindowAssigner<Event> {
  switch (window.type) {
    case 'tumbling':
      return tumbling(window.size, { offset: window.offset });
    case 'processingTumbling':
      return tumbling(window.size, { time: 'processing' });
    case 'sliding':
      return sliding(window.size, window.slide, { offset: window.offset });
    case 'session':
      return session(window.gap);
    case 'dynamicSession':
      return session((event: Event) => 1 + ((((7 * event.ts) % window.gap) + window.gap) % window.gap));
  }
}
