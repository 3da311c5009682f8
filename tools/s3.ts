import { devNull } from 'node:os';
import { fileURLToPath } from 'node:url';
import { S3 } from '@aws-sdk/client-s3';
import { outOfRange } from '@sangam/base';
import { type RunningCommand, startProgram } from './command.ts';
import type { Host } from './network.ts';
import { pythonWith } from './python.ts';
import { waitFor } from './wait.ts';

const SERVER = fileURLToPath(new URL('s3-server.py', import.meta.url));
const BUCKET = 'sangam-test';

export interface TestS3 {
  /** `s3://` and an empty bucket. */
  readonly location: string;
  readonly bucket: string;
  readonly port: number;
  readonly process: RunningCommand;
  /** The variables that lead a process to this server, and nowhere else. */
  readonly env: Record<string, string>;
  /** A client that shares no code with Sangam's. It reaches a test host only from within that host's network. */
  readonly client: S3;
  close(): Promise<void>;
}

export function s3Environment(endpoint: string) {
  return {
    AWS_ENDPOINT_URL: endpoint,
    AWS_ENDPOINT_URL_S3: endpoint,
    AWS_REGION: 'us-east-1',
    AWS_ACCESS_KEY_ID: 'test',
    AWS_SECRET_ACCESS_KEY: 'test',
    AWS_SESSION_TOKEN: '',
    AWS_PROFILE: '',
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
}

export function installMoto(): Promise<{ PYTHONPATH: string }> {
  return pythonWith('moto[s3]==5.2.7', 'flask==3.1.3', 'flask-cors==6.0.5');
}

/** Starts moto, an S3-compatible server, on loopback or on a test host. Needs Python and pip. */
export async function startS3(host?: Host): Promise<TestS3> {
  const address = host?.address ?? '127.0.0.1';
  const [program = outOfRange(), ...args] = [...(host?.enter ?? []), 'python3', SERVER, address, BUCKET];
  const server = startProgram(program, args, { env: { ...(await installMoto()), AWS_EC2_METADATA_DISABLED: 'true' } });
  const port = Number(await waitFor('moto', () => /^(\d+)\n/.exec(server.stdout())?.[1], { details: server.stderr }));
  const env = s3Environment(`http://${address}:${port}`);
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const client = new S3({
    endpoint: env.AWS_ENDPOINT_URL,
    region: env.AWS_REGION,
    credentials: { accessKeyId: env.AWS_ACCESS_KEY_ID, secretAccessKey: env.AWS_SECRET_ACCESS_KEY },
    forcePathStyle: true,
  });
  const close = async (): Promise<void> => {
    client.destroy();
    server.kill('SIGKILL');
    await server.exited;
  };
  return { location: `s3://${BUCKET}`, bucket: BUCKET, port, process: server, env, client, close };
}
