import { readFileSync, writeFileSync } from 'node:fs';
import { type Exchange, exchangeSchema, randomScripts } from './script.ts';

const FILE = new URL('../fixtures/kafka-streams.jsonl', import.meta.url);

/** Their answers are kept so that tests need no Java. `npm run conformance:tables -- --record` writes them. */
export const RECORDED_SCRIPTS = randomScripts(1, 10);

export function readRecording(): Exchange[] {
  const lines = readFileSync(FILE, 'utf8').trimEnd().split('\n');
  return lines.map((line) => exchangeSchema.parse(JSON.parse(line)));
}

export function writeRecording(exchanges: readonly Exchange[]): void {
  writeFileSync(FILE, exchanges.map((exchange) => `${JSON.stringify(exchange)}\n`).join(''));
}
