import type { Script } from './script.ts';

type Body = Omit<Script, 'name'>;

const tumblingJoin = { op: 'join', kind: 'full', window: { type: 'tumbling', size: 10 } } satisfies Script['spec'];

// biome-ignore format: a script reads best with its steps on one line
const BODIES = {
  'a late record': {
    spec: tumblingJoin,
    steps: [['watermark', 'both', 9], ['left', 'a', 3, 'l']],
  },
  'a record at the watermark': {
    spec: { op: 'interval', kind: 'inner', lower: 0, upper: 2 },
    steps: [['left', 'a', 3, 'l'], ['watermark', 'both', 5], ['right', 'a', 5, 'r']],
  },
  'a window after an interval join': {
    spec: { op: 'interval', kind: 'inner', lower: 0, upper: 5, thenCountPer: 10 },
    steps: [['left', 'a', 8, 'l'], ['watermark', 'both', 9], ['right', 'a', 9, 'r']],
  },
  'an outer interval join': {
    spec: { op: 'interval', kind: 'left', lower: 0, upper: 5 },
    steps: [['left', 'a', 10, 'l'], ['watermark', 'both', 16]],
  },
  'a restore': {
    spec: tumblingJoin,
    steps: [['left', 'a', 1, 'l1'], ['watermark', 'both', 9], ['restart'], ['left', 'a', 3, 'l2']],
  },
  'a broadcast input without watermarks': {
    spec: { op: 'broadcast' },
    steps: [['left', 'a', 1, 'l'], ['watermark', 'left', 5]],
  },
  'an open processing-time window': {
    spec: { op: 'join', kind: 'inner', window: { type: 'processingTumbling', size: 10 } },
    steps: [['left', 'a', 1, 'l'], ['right', 'a', 2, 'r']],
  },
  'a processing-time window that fires': {
    spec: { op: 'join', kind: 'inner', window: { type: 'processingTumbling', size: 10 } },
    steps: [['left', 'a', 1, 'l'], ['right', 'a', 2, 'r'], ['clock', 10]],
  },
  'a processing timer': {
    spec: { op: 'coProcess', leftDelay: 100, rightDelay: 100, processingDelay: 5 },
    steps: [['left', 'a', 1, 'l'], ['watermark', 'both', 7], ['clock', 5]],
  },
  // The records open [12, 17), [10, 17) and [10, 17).
  'a record whose window is exactly a merged session': {
    spec: { op: 'coGroup', window: { type: 'dynamicSession', gap: 8 } },
    steps: [['left', 'a', 12, 'l1'], ['left', 'a', 10, 'l2'], ['right', 'a', 10, 'r']],
  },
  'a null key': {
    spec: tumblingJoin,
    steps: [['left', null, 1, 'l'], ['right', null, 2, 'r']],
  },
} satisfies Record<string, Body>;

export type DepartureName = keyof typeof BODIES;

/** The smallest script that shows each departure. */
export const DEPARTURE_SCRIPTS: Script[] = Object.entries(BODIES).map(([name, body]) => ({ name, ...body }));
