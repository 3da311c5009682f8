import type { JobManagerApi } from '@sangam/protocol';
import { JobManagerClient } from '@sangam/transport';
import type { ClientFlags } from './options/flags.ts';
import { readTls } from './tls.ts';

export async function withClient<T>(flags: ClientFlags, use: (api: JobManagerApi) => Promise<T>): Promise<T> {
  const client = new JobManagerClient({
    address: flags.jobmanager,
    token: flags.token,
    tls: readTls(flags),
    timeoutMs: flags.timeout,
  });
  try {
    return await use(client);
  } finally {
    client.close();
  }
}
