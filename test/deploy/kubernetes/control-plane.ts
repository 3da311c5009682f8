import { execFileSync } from 'node:child_process';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../tools/build/layout.ts';
import { scratchFolder, startProgram } from '../../../tools/command.ts';
import { freePort } from '../../../tools/free-port.ts';
import { waitFor } from '../../../tools/wait.ts';

const PREFIX = join(ROOT, '.cache', 'kubernetes');
const PACKAGES = ['kubernetes-server=1.34.3', 'kubernetes-client=1.34.3', 'kubernetes-helm=4.2.0', 'etcd=3.4.16'];
const CONTROLLERS = 'deployment,replicaset,serviceaccount,disruption,garbagecollector';

/** etcd, an API server and the controllers that make pods, on loopback. No node joins, so no pod runs. */
export async function startControlPlane() {
  const program = (name: string) => join(PREFIX, 'bin', name);
  if (!existsSync(program('kubectl'))) {
    execFileSync('micromamba', ['create', '-y', '-q', '-p', PREFIX, '-c', 'conda-forge', ...PACKAGES], {
      stdio: 'inherit',
    });
  }
  const token = randomUUID();
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const cwd = scratchFolder({
    'tokens.csv': `${token},admin,admin,system:masters\n`,
    'accounts.key': privateKey.export({ type: 'pkcs8', format: 'pem' }),
  });
  const [etcd, peer] = [`http://127.0.0.1:${await freePort()}`, `http://127.0.0.1:${await freePort()}`];
  const port = await freePort();
  const kubeconfig = join(cwd, 'kubeconfig');
  const cluster = { server: `https://127.0.0.1:${port}`, 'certificate-authority': join(cwd, 'apiserver.crt') };
  const config = {
    ...{ apiVersion: 'v1', kind: 'Config', 'current-context': 'test' },
    clusters: [{ name: 'test', cluster }],
    users: [{ name: 'test', user: { token } }],
    contexts: [{ name: 'test', context: { cluster: 'test', user: 'test' } }],
  };
  writeFileSync(kubeconfig, JSON.stringify(config), { mode: 0o600 });

  const start = (name: string, flags: Record<string, string | number>) =>
    startProgram(
      program(name),
      Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`),
      { cwd },
    );
  /** A warning counts as a failure, since that is how Pod Security answers a Deployment. */
  const client =
    (name: string) =>
    async (...args: string[]): Promise<string> => {
      const options = { cwd, env: { HOME: cwd } };
      const { code, stdout, stderr } = await startProgram(program(name), ['--kubeconfig', kubeconfig, ...args], options)
        .exited;
      if (code !== 0 || /warning/i.test(stderr)) throw new Error(`${name} ${args.join(' ')}:\n${stderr}`);
      return stdout;
    };
  const [kubectl, helm] = [client('kubectl'), client('helm')];

  start('etcd', {
    ...{ 'listen-client-urls': etcd, 'advertise-client-urls': etcd, 'listen-peer-urls': peer },
    ...{ 'initial-advertise-peer-urls': peer, 'initial-cluster': `default=${peer}` },
  });
  const server = start('kube-apiserver', {
    ...{ 'etcd-servers': etcd, 'bind-address': '127.0.0.1', 'advertise-address': '127.0.0.1', 'secure-port': port },
    ...{ 'cert-dir': cwd, 'token-auth-file': 'tokens.csv', 'authorization-mode': 'RBAC' },
    ...{ 'endpoint-reconciler-type': 'none', 'service-cluster-ip-range': '10.96.0.0/24' },
    ...{ 'service-account-key-file': 'accounts.key', 'service-account-signing-key-file': 'accounts.key' },
    'service-account-issuer': cluster.server,
  });
  const details = () => server.stderr().slice(-2000);
  await waitFor('the API server', () => kubectl('get', '--raw', '/readyz'), {
    everyMs: 2000,
    timeoutMs: 240_000,
    details,
  });
  start('kube-controller-manager', { kubeconfig, controllers: CONTROLLERS, 'leader-elect': 'false', 'secure-port': 0 });
  return { kubectl, helm };
}
