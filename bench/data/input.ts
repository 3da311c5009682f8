import { createHash } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { SIZES } from '../sizes.ts';
import { BENCH, CACHE } from '../system/folders.ts';
import { type Digest, digestOfRows, digestSchema } from './digest.ts';
import { draw, permute } from './random.ts';
import type { Dataset, Params, Scenario, Side } from './scenario.ts';

/** Records are scrambled within runs of this many, which span well under the out-of-orderness: none is late. */
const SCRAMBLED_RECORDS = 256;
export const OUT_OF_ORDERNESS_MS = 1000;

/** Flink reads a subtask's files one after another, so with more of them it would find the later ones late. */
const FILES_PER_SIDE = SIZES.parallelism;

/** A scenario whose input is on disk, in the folders `left` and `right` of `directory`. */
export interface Input {
  readonly job: string;
  readonly params: Params;
  readonly directory: string;
  readonly events: number;
  readonly expected: Digest;
}

/** Generates what is not in the cache yet. */
export function prepareInput({ job, params, dataset, expectedRows }: Scenario, cache = currentCache()): Input {
  const directory = join(cache, dataset.name);
  if (!existsSync(directory)) writeDataset(dataset, directory);
  const answer = join(directory, `${[job, ...Object.values(params)].join('-')}.json`);
  if (!existsSync(answer)) writeFileSync(answer, JSON.stringify(digestOfRows(expectedRows())));
  return {
    job,
    params: { ...params, outOfOrdernessMs: OUT_OF_ORDERNESS_MS },
    directory,
    events: dataset.left.count + dataset.right.count,
    expected: digestSchema.parse(JSON.parse(readFileSync(answer, 'utf8'))),
  };
}

/** The cache is named after the generators' source. Those of other versions take gigabytes, and are removed. */
function currentCache(): string {
  const sources = readdirSync(join(BENCH, 'data')).filter((name) => !name.endsWith('.test.ts'));
  const hash = createHash('sha256');
  for (const name of sources.sort()) hash.update(readFileSync(join(BENCH, 'data', name)));
  const current = `input-${FILES_PER_SIDE}-${hash.digest('hex').slice(0, 12)}`;
  mkdirSync(join(CACHE, current), { recursive: true });
  for (const name of readdirSync(CACHE)) {
    if (name.startsWith('input-') && name !== current) rmSync(join(CACHE, name), { recursive: true });
  }
  return join(CACHE, current);
}

function writeDataset({ left, right, files = FILES_PER_SIDE }: Dataset, directory: string): void {
  const draft = `${directory}.draft`;
  rmSync(draft, { recursive: true, force: true });
  writeSide(left, files, join(draft, 'left'));
  writeSide(right, files, join(draft, 'right'));
  renameSync(draft, directory);
}

/** The files are like partitions: each covers the whole stretch of time. */
function writeSide({ count, record }: Side, files: number, directory: string): void {
  mkdirSync(directory, { recursive: true });
  const pending = Array.from({ length: files }, () => '');
  for (let first = 0; first < count; first += SCRAMBLED_RECORDS) {
    const size = Math.min(SCRAMBLED_RECORDS, count - first);
    for (let place = 0; place < size; place++) {
      const index = first + permute(place, size, first);
      pending[draw(index, 99, files)] += `${JSON.stringify(record(index))}\n`;
    }
    for (const [file, lines] of pending.entries()) {
      if (lines.length < 2 ** 16 && first + size < count) continue;
      appendFileSync(join(directory, `${file}.jsonl`), lines);
      pending[file] = '';
    }
  }
}
