// A script is a list of steps. Playing it on the engine and on a model gives two traces, which must be equal.
import type { JobDefinition } from 'sangam';
import { testJob } from 'sangam/testing';

export type Step<Record> =
  | { readonly push: string; readonly records: readonly Record[] }
  | { readonly watermark: string; readonly time: number }
  | { readonly end: string }
  | { readonly clock: number }
  /** The parallelism to restore at. */
  | { readonly restart: number };

export interface Conditions {
  readonly parallelism: number;
  /** Pads every record and shrinks the budget, so that state leaves memory. */
  readonly spill?: boolean;
  /** Few key groups make keys share them. */
  readonly maxParallelism?: number;
}

/** For each step and then for the end of input, the lines that it added, sorted. */
export type Trace = string[][];

const TINY_BUDGET_BYTES = 16 * 1024;

/** A quarter of the tiny budget. */
export const PADDING = 'sangam-padding/-'.repeat(256);

/** Plays the steps. Each output record becomes a line: its sink, its value, and its timestamp after an @. */
export async function play<Record extends object>(
  job: JobDefinition,
  sinks: readonly string[],
  steps: readonly Step<Record>[],
  { spill, ...options }: Conditions,
): Promise<Trace> {
  const test = await testJob(job, spill ? { ...options, stateMemory: TINY_BUDGET_BYTES } : options);
  const counts = new Map<string, number>();
  const added = (): string[] =>
    sinks
      .flatMap((sink) => {
        const output = test.output(sink);
        const fresh = output.slice(counts.get(sink) ?? 0);
        counts.set(sink, output.length);
        return fresh.map(({ value, timestamp }) => line(sink, value, timestamp));
      })
      .sort();

  try {
    const trace: Trace = [];
    for (const step of steps) {
      if ('push' in step) {
        await test.push(step.push, ...step.records.map((record) => (spill ? { ...record, padding: PADDING } : record)));
      } else if ('watermark' in step) await test.watermark(step.watermark, step.time);
      else if ('end' in step) await test.end(step.end);
      else if ('clock' in step) await test.advanceProcessingTime(step.clock);
      else await test.restart({ parallelism: step.restart });
      trace.push(added());
    }
    await test.end();
    return [...trace, added()];
  } finally {
    await test.close();
  }
}

export function line(sink: string, value: unknown, timestamp: number): string {
  return `${sink} ${JSON.stringify(value)} @${timestamp}`;
}

export interface Player<Record> {
  push(source: string, record: Record): void;
  watermark(source: string, time: number): void;
  /** The clock's new reading. */
  clock?(now: number): void;
  end(): void;
}

/** Plays the steps on a model, for which a restart changes nothing. */
export function playModel<Record>(
  steps: readonly Step<Record>[],
  create: (emit: (sink: string, value: unknown, timestamp: number) => void) => Player<Record>,
): Trace {
  const lines: string[] = [];
  const player = create((sink, value, timestamp) => lines.push(line(sink, value, timestamp)));
  let now = 0;
  const trace = steps.map((step) => {
    if ('push' in step) for (const record of step.records) player.push(step.push, record);
    else if ('watermark' in step) player.watermark(step.watermark, step.time);
    else if ('end' in step) player.watermark(step.end, Infinity);
    else if ('clock' in step) {
      now += step.clock;
      player.clock?.(now);
    }
    return lines.splice(0).sort();
  });
  player.end();
  return [...trace, lines.sort()];
}
