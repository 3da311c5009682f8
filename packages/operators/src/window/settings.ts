// What a job's graph holds of windows, and how they are put in words, for every kind that has them.
import type { Windows } from '@sangam/api';
import { formatSetting, isTimeZone } from '@sangam/base';
import { z } from 'zod';
import type { Adjustment } from '../core/kind.ts';
import { releasedUpTo } from '../core/saved-under.ts';

const time = z.enum(['event', 'processing']);

export const windowingSchema = z.object({
  windows: z.discriminatedUnion('type', [
    z.object({
      type: z.literal('fixed'),
      time,
      sizeMs: z.int().positive(),
      slideMs: z.int().positive(),
      offsetMs: z.int(),
    }),
    z.object({
      type: z.literal('calendar'),
      time,
      unit: z.enum(['ms', 'month']),
      count: z.int().positive(),
      offsetMs: z.int(),
      timeZone: z.string().max(100).refine(isTimeZone, 'is no time zone that this Node knows'),
    }),
    /** The gap is null when a function gives it. */
    z.object({ type: z.literal('session'), time, gapMs: z.int().positive().nullable() }),
  ]),
  latenessMs: z.int().min(0),
});

export type Windowing = z.infer<typeof windowingSchema>;
export type WindowsSettings = Windowing['windows'];

export function describeWindows(windows: Windows): WindowsSettings {
  if (windows.type !== 'session') return windows;
  return { type: 'session', time: windows.time, gapMs: typeof windows.gap === 'number' ? windows.gap : null };
}

export function sizeLabel(windows: Exclude<WindowsSettings, { type: 'session' }>): string {
  if (windows.type === 'fixed') return formatSetting(windows.sizeMs);
  const { unit, count, timeZone } = windows;
  const size = unit === 'ms' ? formatSetting(count) : count % 12 === 0 ? `${count / 12}y` : `${count}mo`;
  return `${size} in ${timeZone}`;
}

export function windowingLabel({ windows, latenessMs }: Windowing): string {
  const parts: string[] = [];
  if (windows.type === 'session') {
    parts.push(
      `sessions with a gap ${windows.gapMs === null ? 'for each record' : `of ${formatSetting(windows.gapMs)}`}`,
    );
  } else {
    parts.push(
      windows.type === 'fixed' && windows.slideMs !== windows.sizeMs
        ? `sliding ${sizeLabel(windows)} every ${formatSetting(windows.slideMs)}`
        : `tumbling ${sizeLabel(windows)}`,
    );
    if (windows.offsetMs !== 0) parts.push(`offset ${formatSetting(windows.offsetMs)}`);
  }
  if (windows.time === 'processing') parts.push('processing time');
  if (latenessMs > 0) parts.push(`allowed lateness ${formatSetting(latenessMs)}`);
  return parts.join(', ');
}

/** For a signature's text. */
export function windowingText({ windows, latenessMs }: Windowing): string {
  const layout =
    windows.type === 'session'
      ? `sessions with a gap ${windows.gapMs === null ? 'function' : `of ${windows.gapMs} ms`}`
      : windows.type === 'fixed'
        ? `windows of ${windows.sizeMs} ms every ${windows.slideMs} ms, offset ${windows.offsetMs} ms`
        : `windows of ${sizeLabel(windows)}, offset ${windows.offsetMs} ms`;
  return `${windows.time}-time ${layout}, lateness ${latenessMs} ms`;
}

export function windowingAdjustment({ windows, latenessMs }: Windowing): Adjustment {
  return {
    settings: ['latenessMs', 'gapMs'],
    effect: ({ latenessMs: oldMs, gapMs }, watermark) =>
      'Its open windows go on under the new settings.' +
      (windows.type === 'session' && windows.gapMs !== gapMs
        ? ' The records in them keep the gap that they had.'
        : '') +
      (typeof oldMs === 'number' && latenessMs > oldMs
        ? releasedUpTo(
            watermark - oldMs + 1,
            (at) => `Windows that ended by ${at} were already released, and stay closed.`,
          )
        : ''),
  };
}
