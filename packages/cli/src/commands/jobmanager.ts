import { hostname } from 'node:os';
import { SangamError } from '@sangam/base';
import { serveCandidate } from '@sangam/dashboard';
import { Leadership } from '@sangam/jobmanager';
import { openStorage } from '@sangam/storage';
import { serveJobManager } from '@sangam/transport';
import { checkTokens } from '../exposure.ts';
import type { ServerFlags } from '../options/flags.ts';
import { checkPortIsFree } from '../ports.ts';
import { withResources } from '../resources.ts';
import { serverLog } from '../server-log.ts';
import { watchStopSignals } from '../signals.ts';
import { followTls } from '../tls.ts';

interface JobManagerFlags extends ServerFlags {
  readonly storage?: string;
  readonly standby?: boolean;
  readonly port: number;
  readonly shutdownGrace: number;
}

export async function jobmanager(flags: JobManagerFlags): Promise<void> {
  const { host, token, readToken, insecure, standby = false } = flags;
  checkTokens(flags);
  if (flags.storage === undefined) {
    throw new SangamError(
      'SANGAM_USAGE',
      'Say where jobs and checkpoints are kept: --storage DIR or --storage s3://bucket/prefix.',
    );
  }
  const log = serverLog('jobmanager', flags.logLevel);
  const tls = followTls(flags, log);
  const storage = await openStorage(flags.storage);
  // Starting takes the storage from the job manager that has it. One that could never listen must not do that.
  await checkPortIsFree(host, flags.port, '--port');
  await checkPortIsFree(host, flags.httpPort, '--http-port');

  await withResources(async (own) => {
    const leadership = own(new Leadership({ storage, openStorage, log }, `${hostname()} (process ${process.pid})`));
    const alone = standby ? undefined : await leadership.lead();
    const grpc = own(await serveJobManager(leadership, { host, port: flags.port, token, tls, insecure }));
    const http = own(await serveCandidate(leadership, { host, port: flags.httpPort, token, readToken, tls, log }));
    const signals = watchStopSignals();
    void signals.second.then(() => process.exit());
    log.info(
      { host, port: grpc.port, httpPort: http.port, storage: storage.location, tls: tls !== undefined, standby },
      'listening',
    );
    const fenced = await Promise.race([signals.first, alone?.fenced ?? leadership.standBy()]);
    if (fenced) throw fenced;
    log.info({}, 'shutting down');
    await leadership.close(flags.shutdownGrace);
  });
}
