// Sources and sinks: files, or topics when `brokers` is given. With `live`, topics are read without end and written
// with the delivery that it names. tools/flink/src/bench/Endpoints.java reads the same parameters.
import { fromFile, fromKafka, type Job, type Stream, toFile, toKafka } from 'sangam';
import type { z } from 'zod';

export function param(job: Job, name: string): string {
  const value = job.params[name];
  if (value === undefined) throw new Error(`This job needs --param ${name}=...`);
  return value;
}

export function numberParam(job: Job, name: string): number {
  return Number(param(job, name));
}

type Timed = { at: number | string };

export function read<T extends Timed>(job: Job, side: 'left' | 'right', schema: z.ZodType<T>): Stream<T> {
  const { brokers, live } = job.params;
  const place = param(job, side);
  const source =
    brokers === undefined
      ? fromFile(`${place}/*.jsonl`, { schema })
      : fromKafka({ brokers, topic: place, schema, stopAt: live ? undefined : 'latest' });
  return job.source(side, source, {
    timestamp: (record) => record.at,
    outOfOrderness: numberParam(job, 'outOfOrdernessMs'),
  });
}

export function readBoth<T extends Timed>(job: Job, schema: z.ZodType<T>): Stream<T> {
  return read(job, 'left', schema).union(read(job, 'right', schema));
}

export function write(job: Job, rows: Stream<object>): void {
  const { brokers, live } = job.params;
  const place = param(job, 'output');
  const delivery = live === 'at-least-once' ? live : 'exactly-once';
  rows.sink('output', brokers === undefined ? toFile(place) : toKafka({ brokers, topic: place, delivery }));
}
