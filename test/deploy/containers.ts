import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type RunningCommand, startProgram } from '../../tools/command.ts';
import type { Host } from '../../tools/network.ts';

const SCRIPT = fileURLToPath(new URL('container.sh', import.meta.url));
const PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';

/** What a Dockerfile's stage comes to. Its files are in `files` below `folder`. */
export interface Image {
  folder: string;
  env: Record<string, string>;
  user: string;
  workdir: string;
  entrypoint: string[];
  cmd: string[];
}

export interface ContainerOptions {
  host: Host;
  env?: Record<string, string>;
  /** This machine's paths, by where they are mounted. */
  mounts?: Record<string, string>;
  isReadOnly?: boolean;
}

function isolated(enter, folder, layers, image: Image, access, mounts, env, command): RunningCommand {
  const binds = Object.entries({ '/usr/local/bin/node': process.execPath, ...mounts });
  const variables = Object.entries({ PATH, ...image.env, ...env }).map(([name, value]) => `${name}=${value}`);
  const [program, ...args] = [
    ...[...enter, 'unshare', '--mount', '--pid', '--fork', '--kill-child', 'bash', SCRIPT],
    ...[folder, layers, image.user, image.workdir, access, ...binds.map(([to, from]) => `${from}:${to}`)],
    ...['--', ...variables, ...command],
  ];
  return startProgram(program, args);
}

/** Runs a build step, which changes the image. It has this machine's network and variables, to reach the registries. */
export function runBuildStep(image: Image, script: string): RunningCommand {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PATH|NODE_ENV|TMPDIR|VITEST.*)$/.test(name));
  return isolated([], image.folder, '/', image, 'rw', {}, Object.fromEntries(inherited), ['sh', '-c', script]);
}

/** Runs commands from an image, as its user, each with its own files and processes, on the hosts of a test network. */
export class Containers {
  private readonly started: RunningCommand[] = [];
  readonly hostsFile: string;

  /** `scratch` must be a file system of its own, since the root's cannot hold a layer above itself. */
  constructor(
    readonly image: Image,
    private readonly scratch: string,
    hosts: readonly Pick<Host, 'name' | 'address'>[],
  ) {
    this.hostsFile = join(this.folder(), 'hosts');
    writeFileSync(this.hostsFile, `127.0.0.1 localhost\n${hosts.map((h) => `${h.address} ${h.name}\n`).join('')}`);
  }

  /** As Docker does, a new volume takes the owner of the image's folder that it covers. */
  volume(target: string): string {
    const volume = join(this.folder(), 'volume');
    mkdirSync(volume);
    execFileSync('chown', ['--reference', join(this.image.folder, 'files', target), volume]);
    return volume;
  }

  folder(): string {
    return mkdtempSync(join(this.scratch, 'container-'));
  }

  start(command: readonly string[], { host, env, mounts, isReadOnly }: ContainerOptions): RunningCommand {
    const layers = `${join(this.image.folder, 'files')}:/`;
    const names = { '/etc/hosts': this.hostsFile, '/etc/resolv.conf': '/dev/null', ...mounts };
    const access = isReadOnly ? 'ro' : 'rw';
    const container = isolated(host.enter, this.folder(), layers, this.image, access, names, env, command);
    this.started.push(container);
    return container;
  }

  /** Sends SIGTERM to a container's first process. */
  stop({ pid, exited }: RunningCommand) {
    process.kill(Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')), 'SIGTERM');
    return exited;
  }

  logs = (): string => this.started.map((container) => container.stderr().slice(-1500)).join('\n');

  async close(): Promise<void> {
    for (const container of this.started) container.kill('SIGKILL');
    await Promise.all(this.started.map((container) => container.exited));
  }
}
