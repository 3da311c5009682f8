// Positions, states and names as each format stored them. They are never to be changed: a new format gets new cases.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromFile, toFile } from 'sangam';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../../tools/command.ts';
import { ResumedSource, readSource, sinkDriver } from '../../test-support/drivers.ts';
import { SinkJobs } from '../../test-support/sink-job.ts';

const CSV = '\ufeffid\r\né\r\nb\r\n';
const GZIPPED_CSV = Buffer.from('H4sIAAAAAAACA3u/e39mCi/X4ZW8XEm8XAAkgtgXDgAAAA==', 'base64');

it.each([
  ['plain.csv', CSV, 9, 'utf-8', 14, 400065060],
  ['wide.csv', Buffer.from(CSV, 'utf16le'), 6, 'utf-16le', 22, 97800838],
  ['packed.csv.gz', GZIPPED_CSV, 9, 'utf-8', 34, 2404596200],
  ['array.json', '[\n{"id":"é"},\n{"id":"b"}]', 13, 'utf-8', 26, 2282137953],
])('reads on after the first record of %s', async (id, contents, offset, encoding, bytes, checksum) => {
  const file = { bytes, modifiedMs: 1_700_000_000_000.5, checkedBytes: bytes, checksum };
  const position = { version: 1, read: { offset, line: 2, encoding, file } };
  const workingDirectory = scratchFolder({ [id]: contents });
  const { records, bad, steps } = await readSource(fromFile(id), { workingDirectory }, [{ id, position }]);
  expect({ records, bad }).toEqual({ records: [{ id: 'b' }], bad: [] });
  expect(steps[0]?.place).toContain(`${id}, line 3`);
});

it('reads all of a file that was not begun', async () => {
  const workingDirectory = scratchFolder({ 'plain.csv': CSV });
  const split = { id: 'plain.csv', position: { version: 1, read: null } };
  const { records } = await readSource(fromFile('plain.csv'), { workingDirectory }, [split]);
  expect(records).toEqual([{ id: 'é' }, { id: 'b' }]);
});

const LINEAGE = '0123456789abcdef';
const PART = 'part-0123456789abcdef-0000000007-0001-762069bc.jsonl';
const CLAIM = '.part-0123456789abcdef-762069bc.claim';

async function recoverFromSavepoint(directory: string, checkpointId: number, staged: object[]) {
  const { driver } = await sinkDriver(toFile(directory));
  const restored = { lineage: LINEAGE, checkpointId, states: [{ data: { version: 1, directory, staged }, files: [] }] };
  await driver.recover({ lineage: LINEAGE, parallelism: 1, restored, fromSavepoint: true, allowReplay: false });
}

it("commits the part that a sink's state owes", async () => {
  const name = `.${PART}.00112233aabb.staged`;
  const directory = scratchFolder({ [name]: '"row"\n' });
  await recoverFromSavepoint(directory, 7, [{ name, bytes: 6 }]);
  expect(readdirSync(directory).sort()).toEqual([CLAIM, PART]);
  expect(readFileSync(join(directory, PART), 'utf8')).toBe('"row"\n');
});

it('knows its own part by name, and so refuses to repeat it', async () => {
  await expect(recoverFromSavepoint(scratchFolder({ [PART]: '"row"\n' }), 6, [])).rejects.toThrow('would repeat rows');
});

it.each([
  [`.${PART}.showing`, '', 'would repeat rows'],
  [
    CLAIM,
    'sangam claim 1 9ba61907\n{"job":"5f0c2a9e71b4","from":{"job":"0a1b2c3d4e5f","checkpoint":3}}',
    'by the job 5f0c2a9e71b4',
  ],
])("knows another job's %s", async (name, contents, refusal) => {
  await expect(recoverFromSavepoint(scratchFolder({ [name]: contents }), 6, [])).rejects.toThrow(refusal);
});

describe('what version 2 stored', () => {
  const stored = JSON.parse(readFileSync(new URL('fixtures/version-2.json', import.meta.url), 'utf8'));

  async function resume(splits, files) {
    const source = new ResumedSource({ workingDirectory: scratchFolder(files) });
    source.splits = splits;
    return (await source.run(fromFile('in'))).records;
  }

  it('knows a finished and a half-read file under new names, and reads the one that was not begun', async () => {
    const files = { 'in/a.csv.1': 'id\n1\n', 'in/b.csv.1': 'id\n2\n3\n', 'in/c.csv': 'id\n4\n' };
    expect(await resume(stored.text, files)).toEqual([{ id: '3' }, { id: '4' }]);
  });

  it('reads on in a Parquet file that was renamed', async () => {
    const files = {
      'in/b.parquet': readFileSync(new URL('../parquet/fixtures/pyarrow-gzip.parquet', import.meta.url)),
    };
    expect(await resume(stored.parquet, files)).toEqual((await resume([], files)).slice(48, 50));
  });

  it('commits the part that a CSV sink owes, and writes on under its columns', async () => {
    const directory = scratchFolder(stored.sink.files);
    const from = structuredClone(stored.sink.checkpoint);
    from.states[0].data.directory = directory;
    const running = await new SinkJobs().start(toFile(directory, { format: 'csv' }), { from });
    await running.deliver([{ id: 2 }]);
    await running.close();
    const parts = readdirSync(directory).filter((name) => name.startsWith('part-'));
    expect(parts.map((name) => readFileSync(join(directory, name), 'utf8'))).toEqual([
      'id,note\n1,x\n',
      'id,note\n2,\n',
    ]);
  });
});
