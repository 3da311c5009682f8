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
  'the last millisecond of a processing-time window': {
    spec: { op: 'join', kind: 'inner', window: { type: 'processingTumbling', size: 10 } },
    steps: [['left', 'a', 1, 'l'], ['right', 'a', 2, 'r'], ['clock', 9], ['clock', 1]],
  },
  'an offset as long as the window': {
    spec: { op: 'join', kind: 'full', window: { type: 'tumbling', size: 10, offset: 13 } },
    steps: [['left', 'a', 5, 'l']],
  },
  'a straggler in a backfill': {
    spec: tumblingJoin,
    outOfOrderness: 0,
    steps: [['right', 'b', 25, 'r'], ['left', 'a', 25, 'l1'], ['left', 'a', 3, 'l2'], ['clock', 200], ['left', 'a', 4, 'l3']],
  },
  'a record at the end of a session': {
    spec: { op: 'coGroup', window: { type: 'session', gap: 10 } },
    outOfOrderness: 0,
    steps: [['left', 'a', 0, 'l1'], ['left', 'b', 10, 'l2'], ['right', 'b', 10, 'r'], ['clock', 200], ['left', 'a', 10, 'l3']],
  },
  'a late row of an outer side': {
    spec: { op: 'sqlInterval', kind: 'left', lower: 0, upper: 5 },
    steps: [['watermark', 'both', 20], ['left', 'a', 10, 'l']],
  },
  'a late row whose partner is still held': {
    spec: { op: 'sqlInterval', kind: 'left', lower: 0, upper: 5 },
    steps: [['left', 'a', 18, 'l'], ['watermark', 'both', 20], ['right', 'a', 19, 'r']],
  },
  'an unmatched row': {
    spec: { op: 'sqlInterval', kind: 'left', lower: 0, upper: 6 },
    steps: [['left', 'a', 12, 'l1'], ['left', 'a', 10, 'l2'], ['watermark', 'both', 17], ['watermark', 'both', 19]],
  },
  'an interval before 1970': {
    spec: { op: 'sqlInterval', kind: 'left', lower: 0, upper: 5 },
    steps: [['left', 'a', -10, 'l'], ['right', 'a', -8, 'r']],
  },
  'a late left row of an as-of join': {
    spec: { op: 'asOf', kind: 'left' },
    steps: [['right', 'a', 5, 'r1'], ['right', 'a', 15, 'r2'], ['watermark', 'both', 20], ['left', 'a', 10, 'l']],
  },
} satisfies Record<string, Body>;

export type DepartureName = keyof typeof BODIES;

/** The smallest script that shows each departure. */
export const DEPARTURE_SCRIPTS: Script[] = Object.entries(BODIES).map(([name, body]) => ({ name, ...body }));
