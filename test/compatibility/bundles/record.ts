import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Server, ServerCredentials, status } from '@grpc/grpc-js';
import type { BuiltPackage } from '../built-package.ts';
import { methodOf } from '../grpc.ts';
import { inRecordingFolder, RECORDED_IN } from '../recording-folder.ts';
import { sortedLines } from '../rows.ts';
import { INPUT, JOBS } from './layout.ts';

/** The request that `sangam submit` sends for job.ts. */
async function submissionOf(sangam: BuiltPackage): Promise<object> {
  const { path, request, reply } = methodOf(join(sangam.root, 'proto'), 'Submit');
  const server = new Server();
  let sent: object | undefined;
  const keep = (call, answer) => {
    sent = call.request;
    answer({ code: status.ABORTED });
  };
  server.register(path, keep, reply.encode, request.decode, 'unary');
  const port = await promisify(server.bindAsync).call(server, '127.0.0.1:0', ServerCredentials.createInsecure());
  const { stderr } = await sangam.start('submit', 'job.ts', '--jobmanager', `127.0.0.1:${port}`).exited;
  server.forceShutdown();
  if (sent === undefined) throw new Error(`Nothing was submitted: ${stderr}`);
  return sent;
}

/** Keeps what a release's command submits, which holds that release's copy of the API, and the rows that steps.ts gives. */
export function recordBundles(release: BuiltPackage, target: string): Promise<void> {
  return inRecordingFolder(release, async (sangam) => {
    mkdirSync(join(target, 'bundles'));
    for (const [name, file] of Object.entries(JOBS)) {
      cpSync(file, join(RECORDED_IN, 'job.ts'));
      writeFileSync(
        join(target, 'bundles', `${name}.json`),
        `${JSON.stringify(await submissionOf(sangam), null, 2)}\n`,
      );
    }
    for (const [name, text] of Object.entries(INPUT)) writeFileSync(join(RECORDED_IN, name), text);
    cpSync(JOBS.steps, join(RECORDED_IN, 'job.ts'));
    const rows = sortedLines(await sangam.run('run', 'job.ts'));
    writeFileSync(join(target, 'bundles/steps-rows.txt'), `${rows.join('\n')}\n`);
  });
}
