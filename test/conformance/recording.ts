import { readFileSync, writeFileSync } from 'node:fs';
import { z } from 'zod';
import type { Exchange } from './ask-flink.ts';
import { answerSchema, scriptSchema } from './script.ts';

/** Scripts with Flink's answers, kept so that tests need no Java. `npm run conformance -- --record` writes them. */
export const RECORDINGS = ['agreements', 'sql', 'aggregates', 'departures'] as const;
export type Recording = (typeof RECORDINGS)[number];

const exchangeSchema = z.object({ script: scriptSchema, flink: answerSchema });
const fileOf = (recording: Recording): URL => new URL(`fixtures/${recording}.jsonl`, import.meta.url);

export function readRecording(recording: Recording): Exchange[] {
  const lines = readFileSync(fileOf(recording), 'utf8').trimEnd().split('\n');
  return lines.map((line) => exchangeSchema.parse(JSON.parse(line)));
}

export function writeRecording(recording: Recording, exchanges: readonly Exchange[]): void {
  writeFileSync(fileOf(recording), exchanges.map((exchange) => `${JSON.stringify(exchange)}\n`).join(''));
}
