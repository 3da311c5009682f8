import { SangamError } from '@sangam/base';
import { serveWorkerHttp } from '@sangam/http';
import { probeBinding } from '@sangam/state';
import { dialJobManager } from '@sangam/transport';
import { startWorker } from '@sangam/worker';
import { checkTokens } from '../exposure.ts';
import type { ClientFlags, ServerFlags, SlotFlags } from '../options/flags.ts';
import { ownManifest, SLOT_ENTRY } from '../own-package.ts';
import { checkPortIsFree } from '../ports.ts';
import { withResources } from '../resources.ts';
import { serverLog } from '../server-log.ts';
import { watchStopSignals } from '../signals.ts';
import { followTls } from '../tls.ts';

interface WorkerFlags extends ServerFlags, ClientFlags, SlotFlags {
  readonly slots: number;
  readonly advertiseHost?: string;
  readonly dataPorts?: { first: number; last: number };
  readonly shutdownGrace: number;
}

export async function worker(flags: WorkerFlags): Promise<void> {
  const { host, token, readToken, slots, stateBinding, jobmanager: address } = flags;
  checkTokens(flags);
  const log = serverLog('worker', flags.logLevel);
  const tls = followTls(flags, log);
  if (tls !== undefined && tls.cert === undefined) {
    throw new SangamError(
      'SANGAM_USAGE',
      'With TLS, a worker needs --tls-cert and --tls-key: other workers connect to it.',
    );
  }
  await Promise.all([probeBinding(stateBinding), checkPortIsFree(host, flags.httpPort, '--http-port')]);

  const signals = watchStopSignals();
  await withResources(async (own) => {
    const started = own(
      await startWorker({
        connect: () => dialJobManager({ address, token, tls }),
        slots,
        slotEntry: SLOT_ENTRY,
        log,
        version: ownManifest().version,
        memoryBytes: flags.memory,
        stateBinding,
        dataDirectory: flags.dataDir,
        host,
        advertiseHost: flags.advertiseHost,
        dataPorts: flags.dataPorts,
        tls,
        slotTimeoutMs: flags.slotTimeout,
      }),
    );
    const isReady = () => started.isReady();
    const status = () => started.status();
    const http = own(
      await serveWorkerHttp({ isReady, status, host, port: flags.httpPort, token, readToken, tls, log }),
    );
    log.info({ worker: started.id, host, httpPort: http.port, slots, jobmanager: address }, 'listening');
    const refused = await Promise.race([signals.first, started.refused]);
    if (refused) throw refused;
    log.info({}, 'shutting down');
    await Promise.race([started.close(flags.shutdownGrace), signals.second]);
  });
}
