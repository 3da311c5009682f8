import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startTestKafka } from '../../../tools/kafka/test-client.ts';
import { signalProcess } from '../../../tools/processes.ts';
import { partLines } from '../../support/parts.ts';
import type { BuiltPackage, Servers } from '../built-package.ts';
import { inRecordingFolder, RECORDED_IN } from '../recording-folder.ts';
import { JOB, MARKER_TOPIC } from './layout.ts';

/**
 * Has a release write a job manager's storage, with the files and topics that belong to it. There are three jobs:
 * `stopped`; `replaced`, which was stopped too; and `running`, which went on from `replaced` and was killed.
 */
export async function recordStoredData(release: BuiltPackage, target: string): Promise<void> {
  const kafka = await startTestKafka();
  await inRecordingFolder(release, async (sangam) => {
    cpSync(JOB, join(RECORDED_IN, 'job.ts'));
    const env = { FIXTURE_BROKERS: kafka.brokers, FIXTURE_PAUSE_MS: '250' };
    const servers = await sangam.with({ env }).startServers('storage', 2);
    const jobs = await runJobs(servers).finally(servers.kill);

    const [shownInKafka, shownInFiles] = [
      await kafka.readCommitted('running'),
      partLines(RECORDED_IN, 'files/running'),
    ];
    if (shownInKafka.length !== shownInFiles.length) throw new Error('One sink was in mid-commit. Record again.');
    for (const name of ['storage', 'files']) cpSync(join(RECORDED_IN, name), join(target, name), { recursive: true });
    writeFileSync(join(target, 'jobs.json'), `${JSON.stringify(jobs, null, 2)}\n`);
    mkdirSync(join(target, 'topics'));
    for (const topic of [MARKER_TOPIC, 'stopped', 'running']) {
      const lines = (await kafka.readMessages(topic)).map(
        ({ partition, key, payload }) => `${JSON.stringify({ partition, key, payload })}\n`,
      );
      writeFileSync(join(target, 'topics', `${topic}.jsonl`), lines.join(''));
    }
  }).finally(() => kafka.close());
}

async function runJobs(servers: Servers) {
  const { client, until } = servers;
  const runAWhile = async (output: string, ...flags: string[]): Promise<string> => {
    const shown = () => partLines(RECORDED_IN, 'files', output).length;
    const before = shown();
    const id = await client.run(
      'submit',
      'job.ts',
      '-p',
      '2',
      '--checkpoint-interval',
      '2s',
      '--param',
      `output=${output}`,
      ...flags,
    );
    await until(id, 'to show rows', () => shown() >= before + 10);
    return id;
  };
  const stopped = await runAWhile('stopped');
  await client.run('stop', stopped);
  const replaced = await runAWhile('running');
  const running = await runAWhile('running', '--from', await client.run('stop', replaced));
  await freezeBeforeCommit(servers, running);
  return { stopped, replaced, running };
}

/** Leaves the slots frozen at a moment when a checkpoint is durable and none of its output is shown. */
async function freezeBeforeCommit({ slotPids }: Servers, id: string): Promise<void> {
  const checkpoints = join(RECORDED_IN, 'storage/jobs', id, 'checkpoints');
  const files = join(RECORDED_IN, 'files/running');
  const pids = slotPids();
  for (let tries = 0; tries < 15; tries++) {
    await new Promise<void>((resolve) => {
      const watcher = watch(checkpoints, () => {
        for (const pid of pids) signalProcess(pid, 'SIGSTOP');
        watcher.close();
        resolve();
      });
    });
    // The job manager finishes the manifest that it has begun.
    await sleep(1000);
    const newest = readdirSync(checkpoints)
      .filter((name) => name.endsWith('.manifest'))
      .sort()
      .at(-1);
    const owed = [
      ...readFileSync(join(checkpoints, newest), 'utf8').matchAll(/"\.(part-[^".]+\.jsonl)\.\w+\.staged"/g),
    ];
    if (owed.length > 0 && owed.every(([, part]) => !existsSync(join(files, part)))) return;
    for (const pid of pids) signalProcess(pid, 'SIGCONT');
    await sleep(500);
  }
  throw new Error('The job was never caught between a checkpoint and its commit.');
}
