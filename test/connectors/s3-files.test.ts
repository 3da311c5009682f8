import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { fromFile, toFile } from 'sangam';
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { builtInConnectors } from '../../packages/connectors/src/index.ts';
import { driverContext, ResumedSource, readSource } from '../../packages/connectors/test-support/drivers.ts';
import { SinkJobs } from '../../packages/connectors/test-support/sink-job.ts';
import { sangam, scratchFolder, startSangam } from '../../tools/command.ts';
import { startS3, type TestS3 } from '../../tools/s3.ts';
import { waitFor } from '../../tools/wait.ts';

let s3: TestS3;
beforeAll(async () => {
  s3 = await startS3();
  for (const [name, value] of Object.entries(s3.env)) vi.stubEnv(name, value);
}, 300_000);
afterAll(async () => {
  await s3?.close();
  vi.unstubAllEnvs();
});

const at = (key: string) => `${s3.location}/${key}`;
const put = (Key: string, Body: string | Uint8Array) => s3.client.putObject({ Bucket: s3.bucket, Key, Body });
const remove = (Key: string) => s3.client.deleteObject({ Bucket: s3.bucket, Key });
const keys = async (Prefix: string) =>
  ((await s3.client.listObjectsV2({ Bucket: s3.bucket, Prefix })).Contents ?? []).map(({ Key }) => Key);
const uploads = async (Prefix: string) =>
  (await s3.client.listMultipartUploads({ Bucket: s3.bucket, Prefix })).Uploads ?? [];

async function partLines(prefix: string) {
  const texts = (await keys(`${prefix}/part-`)).map(async (Key) =>
    (await s3.client.getObject({ Bucket: s3.bucket, Key })).Body.transformToString(),
  );
  return (await Promise.all(texts)).flatMap((text) => text.split('\n').slice(0, -1));
}

describe('reading', () => {
  beforeAll(async () => {
    const files = { 'd/b.txt': 'b', 'd/a.txt': 'a', 'd/': '', 'd/_OK': '', 'd/e/c [1] 100%+é.txt': 'c', 'dd.txt': 'x' };
    await Promise.all(Object.entries(files).map(([key, text]) => put(key, text)));
  });

  it.each([
    ['d', 'ab'],
    ['d/', 'ab'],
    ['d/*.txt', 'ab'],
    ['d/**/*.{txt,log}', 'abc'],
    ['d*.txt', 'x'],
    ['d/e/c [1] 100%+é.txt', 'c'],
  ])('finds %s', async (key, letters) => {
    expect((await readSource(fromFile(at(key)))).records.join('')).toBe(letters);
  });

  it('fails for good without a file or a bucket', async () => {
    await expect(readSource(fromFile(at('none')))).rejects.toThrow(`finds no file at ${at('none')}`);
    await expect(readSource(fromFile('s3://no-such-bucket/a.csv'))).rejects.toMatchObject({
      code: 'SANGAM_CONNECTOR',
      message: expect.stringContaining('Create the bucket'),
    });
  });

  it('never mixes two versions of an object', async () => {
    const text = 'a line\n'.repeat(500_000);
    await put('changing.txt', text);
    const driver = await builtInConnectors.source(fromFile(at('changing.txt')), driverContext().context);
    const reader = driver.open((await driver.discover('first-start', []))[0]);
    await reader.next();
    await put('changing.txt', text.toUpperCase());
    await expect(async () => {
      while (await reader.next());
    }).rejects.toThrow('changed while the job was reading it');
  });

  it('follows objects that were moved, and reads on in Parquet', async () => {
    const parquet = readFileSync('packages/connectors/src/parquet/fixtures/pyarrow-pages.parquet');
    await Promise.all([put('moved/a.jsonl', '{"n":-1}\n'), put('moved/b.parquet', parquet)]);
    const source = new ResumedSource({});
    const first = await source.run(fromFile(at('moved')), 1500);
    await Promise.all([put('moved/c.jsonl.gz', gzipSync('{"n":-1}\n')), put('moved/d.parquet', parquet)]);
    await Promise.all([remove('moved/a.jsonl'), remove('moved/b.parquet')]);
    const second = await source.run(fromFile(at('moved')));
    const numbers = [...first.records, ...second.records].map(({ n }) => n);
    expect(numbers).toEqual(Array.from({ length: 2501 }, (_, index) => index - 1));
  });
});

describe('writing', () => {
  const jobs = new SinkJobs();
  afterEach(() => jobs.close());

  it('shows an owed part once, even if a consumer has taken it, and aborts abandoned uploads', async () => {
    const start = (options = {}) => jobs.start(toFile(at('owed/')), options);
    const first = await start({ parallelism: 2 });
    await first.write([1, 2]);
    const from = await first.checkpoint();
    await first.write(['abandoned']);
    await first.checkpoint();
    expect(await keys('owed/')).toEqual([]);
    await Promise.all([start({ from }), start({ from })]);
    expect(await partLines('owed')).toEqual(['1', '2']);
    for (const key of await keys('owed/')) await remove(key);
    await (await start({ from })).deliver([3]);
    expect(await partLines('owed')).toEqual(['3']);
    expect(await keys('owed/.')).toEqual([]);
    expect(await uploads('owed/')).toEqual([]);
  });

  it('writes a large part in pieces', async () => {
    const rows = Array.from({ length: 90 }, (_, n) => `${n} ${'x'.repeat(100_000)}`);
    const { states } = await (await jobs.start(toFile(at('large')))).deliver(rows);
    expect(states[0].data.staged[0].upload.tags).toHaveLength(2);
    expect((await partLines('large')).join() === rows.map((row) => `"${row}"`).join()).toBe(true);
  });

  it('shuts out the job that a savepoint came from, and refuses a savepoint that was written past', async () => {
    const start = (options = {}) => jobs.start(toFile(at('fenced')), options);
    const first = await start();
    const from = await first.deliver([0]);
    const second = await start({ from, jobId: 'second' });
    await expect(first.deliver([1])).rejects.toThrow('has started from a savepoint and taken over');
    await second.deliver([1]);
    await expect(start({ from, jobId: 'third' })).rejects.toThrow('would repeat rows');
    expect(await partLines('fenced')).toEqual(['0', '1']);
  });

  it('commits a stored state of format 2 where it was staged, though the job now writes elsewhere', async () => {
    const part = 'part-0123456789abcdef-0000000007-0000-762069bc.jsonl';
    const object = { Bucket: s3.bucket, Key: `old/${part}` };
    const { UploadId: id } = await s3.client.createMultipartUpload(object);
    const { ETag } = await s3.client.uploadPart({ ...object, UploadId: id, PartNumber: 1, Body: '"row"\n' });
    const upload = { bucket: s3.bucket, key: object.Key, id, tags: [ETag] };
    const staged = [{ name: `.${part}.00112233aabb.staged`, bytes: 6, upload }];
    const states = [{ data: { version: 2, job: 'first', directory: at('old'), staged }, files: [] }];
    await jobs.start(toFile(at('new')), {
      from: { lineage: '0123456789abcdef', checkpointId: 7, states, jobId: 'first' },
    });
    expect([await partLines('old'), await keys('new/')]).toEqual([['"row"'], []]);
  });

  it('fails at once when its upload was aborted, or the bucket is missing', async () => {
    const job = await jobs.start(toFile(at('aborted')));
    await job.write([1]);
    const checkpoint = await job.checkpoint();
    const [{ Key, UploadId }] = await uploads('aborted/');
    await s3.client.abortMultipartUpload({ Bucket: s3.bucket, Key, UploadId });
    await expect(job.commit(checkpoint)).rejects.toThrow('removed before it was committed');
    await expect(jobs.start(toFile('s3://no-such-bucket/out'))).rejects.toMatchObject({ code: 'SANGAM_CONNECTOR' });
  });
});

it('copies S3 to S3 exactly once, under one header, through kills, rescales and a rename', async () => {
  const ids = Array.from({ length: 3000 }, (_, id) => id);
  const linesOf = (third: number) =>
    ids.flatMap((id) => (id % 3 === third ? `{"id":${id}${id < 3 || id > 2990 ? ',"note":"x"' : ''}}\n` : [])).join('');
  await Promise.all([
    put('in/0.jsonl', linesOf(0)),
    put('in/1.jsonl.gz', gzipSync(linesOf(1))),
    put('in/2.jsonl', linesOf(2)),
  ]);
  const cwd = scratchFolder({
    'job.ts': `
      import { defineJob, fromFile, toFile } from 'sangam';
      export default defineJob('copy', (job) => {
        job.source('in', fromFile('${at('in')}'), { maxRate: Number(job.params.rate) })
          .sink('out', toFile('${at('out')}', { format: 'csv' }));
      });`,
  });
  const command = (parallelism: number, rate: number) =>
    `run job.ts --state-dir state --checkpoint-interval 100ms --parallelism ${parallelism} --param rate=${rate}`.split(
      ' ',
    );
  for (const parallelism of [2, 1]) {
    const before = (await keys('out/part-')).length;
    const run = await startSangam(command(parallelism, 20), { cwd, env: s3.env, detached: true });
    await waitFor('more parts', async () => (await keys('out/part-')).length > before + 3, { details: run.stderr });
    process.kill(-run.pid, 'SIGKILL');
    await run.exited;
  }
  await put('in/renamed.jsonl', linesOf(0));
  await remove('in/0.jsonl');

  const last = await sangam(command(3, 1e6), { cwd, env: s3.env });
  expect(last.code, last.stderr).toBe(0);
  expect(last.stderr).toContain('holds what was read as');
  const rows = (await partLines('out')).filter((line) => line !== 'id,note');
  expect(rows.map((row) => Number.parseInt(row, 10)).sort((a, b) => a - b)).toEqual(ids);
  expect([await keys('out/.'), await uploads('out/')]).toEqual([[], []]);
}, 180_000);
