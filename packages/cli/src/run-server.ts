import { formatAddress, type Logger, messageOf } from '@sangam/base';
import type { HttpServer } from '@sangam/http';
import type { JobManager } from '@sangam/jobmanager';
import { checkTokens } from './exposure.ts';
import type { RunFlags } from './options/flags.ts';
import { printNote } from './output/streams.ts';
import { checkPortIsFree } from './ports.ts';
import { followTls } from './tls.ts';

/**
 * Checks that a run can serve HTTP as asked, before it takes its state directory from another. Gives the function that
 * serves, or undefined if there is nothing to serve.
 */
export async function prepareRunServer(
  flags: RunFlags,
  log: Logger,
): Promise<((manager: JobManager) => Promise<HttpServer>) | undefined> {
  if (!flags.dashboard) return undefined;
  const { host, httpPort: port, token, readToken } = flags;
  checkTokens(flags, { isHttpOnly: true });
  const tls = followTls(flags, log);
  try {
    await checkPortIsFree(host, port, '--http-port');
  } catch (error) {
    if (!flags.isHttpOptional) throw error;
    printNote(`warning: This run serves no HTTP. ${messageOf(error)}`);
    return undefined;
  }
  return async (manager) => {
    const { serveDashboard } = await import('@sangam/dashboard');
    const isReady = () => manager.isReady() && manager.view.jobs().some(({ state }) => state === 'running');
    const http = await serveDashboard(manager, { isReady, host, port, token, readToken, tls, log });
    printNote(`Dashboard: ${tls ? 'https' : 'http'}://${formatAddress({ host, port: http.port })}/`);
    return http;
  };
}
