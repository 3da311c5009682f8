import { z } from 'zod';

const time = z.enum(['event', 'processing']);

export const windowSchema = z.object({
  kind: z.literal('window'),
  shape: z.enum(['inner', 'left', 'right', 'full', 'coGroup', 'single']),
  windows: z.discriminatedUnion('type', [
    z.object({
      type: z.literal('fixed'),
      time,
      sizeMs: z.int().positive(),
      slideMs: z.int().positive(),
      offsetMs: z.int(),
    }),
    /** The gap is null when a function gives it. */
    z.object({ type: z.literal('session'), time, gapMs: z.int().positive().nullable() }),
  ]),
  latenessMs: z.int().min(0),
});

export type WindowSettings = z.infer<typeof windowSchema>;
