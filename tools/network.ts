import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';

export interface Host {
  readonly name: string;
  readonly address: string;
  readonly namespace: string;
  /** Put before a command, runs it on this host. */
  readonly enter: readonly string[];
}

/**
 * Test hosts, each in a network namespace of its own, on a bridge in one more. Nothing leads out of it, and the
 * machine's own network is not touched. Needs root.
 */
export class Network {
  readonly hosts: Host[] = [];
  private readonly hub = `sangam-${randomBytes(4).toString('hex')}`;

  constructor() {
    ip('netns', 'add', this.hub);
    ip('-n', this.hub, 'link', 'add', 'bridge0', 'up', 'type', 'bridge');
  }

  /** With `pid`, the host is the namespace that this process is in already, which must be one made for the test. */
  addHost(name: string, pid?: number): Host {
    const number = this.hosts.length + 1;
    const namespace = `${this.hub}-${name}`;
    const host = { name, namespace, address: `10.77.0.${number}`, enter: ['ip', 'netns', 'exec', namespace] };
    if (pid === undefined) ip('netns', 'add', namespace);
    else ip('netns', 'attach', namespace, String(pid));
    this.hosts.push(host);
    ip('-n', this.hub, 'link', 'add', `port${number}`, 'type', 'veth', 'peer', 'eth0', 'netns', namespace);
    ip('-n', this.hub, 'link', 'set', `port${number}`, 'master', 'bridge0', 'up');
    ip('-n', namespace, 'address', 'add', `${host.address}/24`, 'dev', 'eth0');
    for (const device of ['lo', 'eth0']) ip('-n', namespace, 'link', 'set', device, 'up');
    return host;
  }

  /** Silently drops all that passes between a host and some others, until the returned function is called. */
  cut(host: Host, others: readonly Host[]): () => void {
    const addresses = `{ ${others.map(({ address }) => address).join(', ')} }`;
    const table = `inet cut${randomBytes(4).toString('hex')}`;
    // Packets are dropped on arrival, since a sender is told of those dropped on their way out.
    const drop = (at: Host, from: string): void =>
      nft(at, `table ${table} { chain input { type filter hook input priority 0; ip saddr ${from} drop; }; }`);
    drop(host, addresses);
    for (const other of others) drop(other, host.address);
    return () => {
      for (const at of [host, ...others]) nft(at, `delete table ${table}`);
    };
  }

  close(): void {
    for (const namespace of [...this.hosts.map((host) => host.namespace), this.hub]) ip('netns', 'delete', namespace);
  }
}

function ip(...args: string[]): void {
  execFileSync('ip', args, { env: withSystemTools() });
}

function nft({ namespace }: Host, script: string): void {
  ip('netns', 'exec', namespace, 'nft', script);
}

function withSystemTools(): NodeJS.ProcessEnv {
  return { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };
}
