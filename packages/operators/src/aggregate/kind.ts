import type { AggregateOperation } from '@sangam/api';
import { formatSetting } from '@sangam/base';
import { z } from 'zod';
import { defineStatefulKind, type Signature } from '../core/kind.ts';
import { tableReader } from '../core/log-readers.ts';
import { SessionWindowOperator } from '../window/session-windows.ts';
import {
  describeWindows,
  windowingAdjustment,
  windowingLabel,
  windowingSchema,
  windowingText,
} from '../window/settings.ts';
import { windowTraits } from '../window/traits.ts';
import { gridOf } from '../window/window-grid.ts';
import { type AggregatorType, isAggregatorType } from './accumulators/create.ts';
import { blockFormatOf } from './block.ts';
import { FixedAggregate } from './fixed-aggregate.ts';
import { fieldsData, inStoredOrder, savedLayout, savedResults } from './saved-fields.ts';
import { SessionSummaries, summarySessionsFormatOf } from './session-summaries.ts';

const NAMES_IN_LABEL = 6;

const schema = z.object({
  kind: z.literal('aggregate'),
  ...windowingSchema.shape,
  emitEveryMs: z.int().positive().nullable(),
  fields: z.array(z.object({ name: z.string(), type: z.custom<AggregatorType>(isAggregatorType) })).min(1),
});

type Settings = z.infer<typeof schema>;

/** `aggregate` and `reduce` over windows. */
export const aggregate = defineStatefulKind({
  schema,
  describe: ({ kind, windows, latenessMs, emitEveryMs, fields }: AggregateOperation): Settings => ({
    kind,
    windows: describeWindows(windows),
    latenessMs,
    emitEveryMs,
    fields: fields.map(({ name, spec }) => ({ name, type: spec.type })),
  }),
  label,
  signature,
  mayDrop: false,
  contents: ({ windows }) => ({ title: 'Window', held: [windows.type === 'session' ? 'sessions' : 'slices', null] }),
  traits: ({ windows }) => ({
    ...windowTraits(windows, { isJoin: false }),
    largeKeyCure:
      'countDistinct() holds every different value, and an aggregator of your own whatever it collects. To count ' +
      'different values in any number, key by the value as well, aggregate, and count those rows in a second window.',
  }),
  logs: {
    blocks: {
      version: 1,
      reader: (saved) =>
        tableReader(blockFormatOf(savedLayout(saved)), ({ slices }) =>
          slices.map((slice) => ({ place: 'slice', timestamp: slice.start, value: savedResults(slice) })),
        ),
    },
    sessions: {
      version: 1,
      reader: (saved) =>
        tableReader(summarySessionsFormatOf(savedLayout(saved)), (sessions) =>
          sessions.items().map((session) => {
            const { start, end } = session;
            return { place: 'session', timestamp: start, value: { window: { start, end }, ...savedResults(session) } };
          }),
        ),
    },
  },
  create(setup) {
    const { windows } = setup.node.operation;
    return windows.type === 'session'
      ? new SessionWindowOperator(setup, windows.gap, new SessionSummaries(setup))
      : new FixedAggregate(setup, gridOf(windows));
  },
});

function isReduce({ fields }: Settings): boolean {
  return fields[0]?.type === 'reduce';
}

function label(settings: Settings): string {
  const { fields, emitEveryMs } = settings;
  const names = fields.slice(0, NAMES_IN_LABEL).map(({ name }) => name);
  if (fields.length > names.length) names.push('…');
  const early = emitEveryMs === null ? '' : `, early rows every ${formatSetting(emitEveryMs)}`;
  return `${isReduce(settings) ? 'reduce' : `aggregate (${names.join(', ')})`}, ${windowingLabel(settings)}${early}`;
}

/** A field that was added would lack the records so far, so the fields are no setting that may change. */
function signature(settings: Settings): Signature {
  const { kind, windows, latenessMs, fields } = settings;
  const list = inStoredOrder(fields).map(({ name, type }) => `${name}: ${type}`);
  return {
    data: { kind, ...windows, latenessMs, ...fieldsData(fields) },
    text: `${isReduce(settings) ? 'reduce' : `aggregate (${list.join(', ')})`} over ${windowingText(settings)}`,
    adjustment: windowingAdjustment(settings),
  };
}
