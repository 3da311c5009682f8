import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { type RunningCommand, scratchFolder } from '../../tools/command.ts';
import { waitFor } from '../../tools/wait.ts';
import { partLines } from '../support/parts.ts';

export function isAlive(pid: number): boolean {
  const state = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).stdout.trim();
  return state !== '' && !state.startsWith('Z');
}

/** A project folder whose commands get a temporary folder of their own, and record each Node process that they start. */
export function project(files: Record<string, string>) {
  const temporary = scratchFolder();
  const recorder = scratchFolder({
    'record.cjs': "require('node:fs').appendFileSync(__dirname + '/pids', process.pid + '\\n');",
  });
  const pids = () => readFileSync(join(recorder, 'pids'), 'utf8').trim().split('\n').map(Number);
  return {
    cwd: scratchFolder(files),
    env: { TMPDIR: temporary, NODE_OPTIONS: `--require ${join(recorder, 'record.cjs')}` },
    pids,
    expectNothingLeft() {
      expect(pids().filter(isAlive)).toEqual([]);
      expect(readdirSync(temporary)).toEqual([]);
    },
  };
}

export const lines = (text: string): string[] => text.split('\n').filter((line) => line !== '');

/** The line that a server logs once it is up. */
export function listening(server: RunningCommand): Promise<{ port: number; httpPort: number }> {
  const find = () => lines(server.stderr()).find((line) => line.includes('"msg":"listening"'));
  return waitFor('the server to listen', find, { details: server.stderr }).then(JSON.parse);
}

/** The rows in the committed parts of a file sink. */
export function committedRows(directory: string) {
  return partLines(directory).map((line) => JSON.parse(line));
}

const JOIN_JOB = `import { defineJob, fromFile } from 'sangam';
import { z } from 'zod';

const Row = z.object({ id: z.string(), at: z.number() });

export default defineJob('pairs', (job) => {
  const read = (name: string) =>
    job.source(name, fromFile(name + '.jsonl', { schema: Row }), { timestamp: (row) => row.at, onBadRecord: 'skip' });
  read('left')
    .keyBy((row) => row.id)
    .intervalJoin(read('right').keyBy((row) => row.id))
    .between('0s', '5s')
    .apply((l, r) => \`\${job.params.prefix ?? ''}\${l.id} \${r.at - l.at}\`)
    .name('match')
    .print();
});
`;

export const JOIN_FILES = {
  'job.ts': JOIN_JOB,
  'left.jsonl': '{"id":"a","at":1700000000000}\n{"id":"b","at":1700000001000}\n{"id":"c","at":1700000002000}\n',
  'right.jsonl': '{"id":"a","at":1700000000500}\n{"id":"b","at":1700000004000}\n{"id":"c","at":1700000009000}\n',
};

/**
 * Numbers each key's records, so a row that is lost or repeated shows. It reads 0 to 99 at once, and 100 to 199 and
 * its end only when a file named "go" exists.
 */
export const GATED_JOB = `import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { defineJob, defineSource, toFile, valueState } from 'sangam';

const count = valueState('count');
const numbers = defineSource({
  bounded: true,
  splits: () => ['all'],
  async *read(_split, position, signal) {
    for (let n = position ?? 0; n < 200; n++) {
      while (n >= 100 && !existsSync(import.meta.dirname + '/go')) await sleep(20, undefined, { signal });
      yield { records: [n], position: n + 1 };
    }
  },
});

export default defineJob('gated', (job) => {
  const counted = job
    .source('numbers', numbers)
    .keyBy((n) => n % 10)
    .process({
      record(n, ctx) {
        const nth = ctx.state(count).get() ?? 0;
        ctx.state(count).set(nth + 1);
        ctx.emit({ n, nth });
      },
    })
    .name('count');
  counted.sink('out', toFile(job.params.out ?? 'out'));
  if (job.params.print) counted.print();
});
`;

export function expectGatedRows(directory: string, count: number): void {
  expect(committedRows(directory).sort((a, b) => a.n - b.n)).toEqual(
    Array.from({ length: count }, (_, n) => ({ n, nth: Math.floor(n / 10) })),
  );
}
