import { SangamError } from '@sangam/base';
import { serveDashboard } from '@sangam/dashboard';
import { checkExposure } from '@sangam/http';
import { startJobManager } from '@sangam/jobmanager';
import { openStorage } from '@sangam/storage';
import { serveJobManager } from '@sangam/transport';
import type { ServerFlags } from '../options/flags.ts';
import { checkPortIsFree } from '../ports.ts';
import { withResources } from '../resources.ts';
import { serverLog } from '../server-log.ts';
import { watchStopSignals } from '../signals.ts';
import { readTls } from '../tls.ts';

interface JobManagerFlags extends ServerFlags {
  readonly storage?: string;
  readonly port: number;
}

export async function jobmanager(flags: JobManagerFlags): Promise<void> {
  const { host, token, insecure } = flags;
  checkExposure(flags);
  if (flags.storage === undefined) {
    throw new SangamError(
      'SANGAM_USAGE',
      'Say where jobs and checkpoints are kept: --storage DIR or --storage s3://bucket/prefix.',
    );
  }
  const tls = readTls(flags);
  const storage = await openStorage(flags.storage);
  // Starting takes the storage from the job manager that has it. One that could never listen must not do that.
  await checkPortIsFree(host, flags.port, '--port');
  await checkPortIsFree(host, flags.httpPort, '--http-port');

  const log = serverLog('jobmanager', flags.logLevel);
  await withResources(async (own) => {
    const manager = own(await startJobManager({ storage, openStorage, log }));
    const { view, monitor } = manager;
    const grpc = own(await serveJobManager(manager, { host, port: flags.port, token, tls, insecure }));
    const isReady = () => manager.isReady();
    const http = own(await serveDashboard({ view, monitor, isReady, host, port: flags.httpPort, token, tls, log }));
    const signals = watchStopSignals();
    void signals.second.then(() => process.exit());
    log.info(
      { host, port: grpc.port, httpPort: http.port, storage: storage.location, tls: tls !== undefined },
      'listening',
    );
    const fenced = await Promise.race([signals.first, manager.fenced]);
    if (fenced) throw fenced;
    log.info({}, 'shutting down');
  });
}
