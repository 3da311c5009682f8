import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../tools/command.ts';
import { startTestKafka, type TestKafka } from '../../../tools/kafka/test-client.ts';
import { available } from '../../../tools/services.ts';
import { partLines } from '../../support/parts.ts';
import { BuiltPackage, type Servers } from '../built-package.ts';
import { RECORDED_IN } from '../recording-folder.ts';
import { FIXTURES, sortedLines } from '../rows.ts';
import { ALL_ROWS, JOB, MARKER_TOPIC } from './layout.ts';

/** Copies a fixture to a folder of its own. Only the absolute paths in it change, and the checksums over them. */
function unpack(fixture: string): string {
  const folder = scratchFolder({ 'job.ts': readFileSync(JOB) });
  for (const name of ['storage', 'files']) cpSync(join(fixture, name), join(folder, name), { recursive: true });
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!/\.(job|manifest)$/.test(name)) continue;
    const [, header, body] = /^(sangam \S+ \d+) \w{8}\n(.*)$/s.exec(readFileSync(join(folder, name), 'utf8'));
    const moved = body.replaceAll(RECORDED_IN, folder);
    writeFileSync(join(folder, name), `${header} ${crc32(moved).toString(16).padStart(8, '0')}\n${moved}`);
  }
  return folder;
}

async function loadTopic(kafka: TestKafka, fixture: string, topic: string): Promise<void> {
  const lines = readFileSync(join(fixture, 'topics', `${topic}.jsonl`), 'utf8')
    .trim()
    .split('\n');
  const messages = lines.map((line) => JSON.parse(line));
  const isMarkers = topic === MARKER_TOPIC;
  await kafka.createTopic(topic, isMarkers ? 1 : 2, isMarkers ? { 'cleanup.policy': 'compact' } : {});
  for (const partition of new Set<number>(messages.map(({ partition }) => partition))) {
    const own = messages.filter((message) => message.partition === partition);
    await kafka.produce(
      topic,
      own.map(({ payload }) => payload),
      { partition, keys: own.map(({ key }) => key) },
    );
  }
}

const withStorage = readdirSync(FIXTURES).filter((name) => existsSync(join(FIXTURES, name, 'storage')));

describe.skipIf(!available('java') || !available('kcat')).each(withStorage)(
  "the job manager's storage in %s",
  (name) => {
    const fixture = join(FIXTURES, name);
    const jobs = JSON.parse(readFileSync(join(fixture, 'jobs.json'), 'utf8'));
    let kafka: TestKafka;
    let servers: Servers;
    let folder: string;

    beforeAll(async () => {
      const building = BuiltPackage.present();
      kafka = await startTestKafka();
      await Promise.all([MARKER_TOPIC, 'stopped', 'running'].map((topic) => loadTopic(kafka, fixture, topic)));
      folder = unpack(fixture);
      const sangam = (await building).with({ cwd: folder, env: { FIXTURE_BROKERS: kafka.brokers } });
      servers = await sangam.startServers('storage', 3);
    });

    afterAll(async () => {
      await servers?.kill();
      await kafka?.close();
    });

    async function expectEveryRowOnce(output: string): Promise<void> {
      expect((await kafka.readCommitted(output)).sort()).toEqual(ALL_ROWS);
      expect(partLines(folder, 'files', output).sort()).toEqual(ALL_ROWS);
      expect(readdirSync(join(folder, 'files', output)).filter((file) => file.endsWith('.staged'))).toEqual([]);
    }

    async function submitFrom(id: string, output: string, ...flags: string[]) {
      const { state, lastCheckpoint } = await servers.client.json('status', id);
      expect(state).toBe('stopped');
      const from = ['--from', lastCheckpoint.location];
      return servers.client.start('submit', 'job.ts', '--wait', '--param', `output=${output}`, ...from, ...flags)
        .exited;
    }

    it('was left half-way, with output that is not committed', () => {
      const files = readdirSync(join(fixture, 'files/running'));
      for (const ending of ['.jsonl', '.staged', '.claim'])
        expect(files.some((file) => file.endsWith(ending))).toBe(true);
      for (const output of ['running', 'stopped']) {
        const shown = sortedLines(readFileSync(join(fixture, 'topics', `${output}.jsonl`), 'utf8'));
        expect(shown.length).toBeGreaterThan(0);
        expect(shown.length).toBeLessThan(ALL_ROWS.length);
      }
    });

    it("goes on with the running job, under its id and from the release's own bundle", async () => {
      const job = await servers.until(jobs.running, 'to finish', ({ state }) => state === 'finished');
      expect(job).toMatchObject({ name: 'paid-orders', parallelism: 2, checkpointIntervalMs: 2000, failures: [] });
      await expectEveryRowOnce('running');
    });

    it('keeps the log of a stopped job', async () => {
      expect(await servers.client.run('logs', jobs.stopped)).toMatch(/^\S+ INFO +The job is submitted/);
    });

    it('continues the stopped job, at another parallelism', async () => {
      const { code, stderr } = await submitFrom(jobs.stopped, 'stopped', '--parallelism', '3');
      expect(code, stderr).toBe(0);
      await expectEveryRowOnce('stopped');
    });

    it('refuses to go back to the job that the running one replaced', async () => {
      const { code, stderr } = await submitFrom(jobs.replaced, 'running');
      expect(stderr).toMatch(/would repeat rows/);
      expect(code).toBe(1);
      await expectEveryRowOnce('running');
    });
  },
);

it.each(withStorage)('the claim in %s keeps the replaced job out of the directory', async (name) => {
  const jobs = JSON.parse(readFileSync(join(FIXTURES, name, 'jobs.json'), 'utf8'));
  const folder = unpack(join(FIXTURES, name));
  // A state directory holds one job. Without the Kafka sink, only the claim stands in its way.
  for (const id of [jobs.running, jobs.stopped]) rmSync(join(folder, 'storage/jobs', id), { recursive: true });
  writeFileSync(join(folder, 'job.ts'), readFileSync(JOB, 'utf8').replace(/^.*sink\('topic'.*$/m, ''));
  const before = partLines(folder, 'files/running');

  const sangam = (await BuiltPackage.present()).with({ cwd: folder });
  const flags = ['--state-dir', 'storage', '--param', 'output=running', '--allow-dropped-state'];
  const { code, stderr } = await sangam.start('run', 'job.ts', ...flags).exited;
  expect(stderr).toContain(`The job ${jobs.running} has started from a savepoint and taken over`);
  expect(code).toBe(1);
  expect(partLines(folder, 'files/running')).toEqual(before);
});
