import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import type { Link } from '@sangam/base';
import { onTestFinished } from 'vitest';
import { scratchFolder } from '../../tools/command.ts';

/** A certificate that is its own authority. */
export function selfSigned(names: string) {
  const folder = scratchFolder();
  const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', 'key.pem'];
  const subject = ['-subj', '/CN=sangam-test', '-addext', `subjectAltName=${names}`];
  execFileSync('openssl', ['req', '-x509', ...key, ...subject, '-out', 'cert.pem'], { cwd: folder, stdio: 'pipe' });
  const cert = readFileSync(join(folder, 'cert.pem'), 'utf8');
  return { cert, ca: cert, key: readFileSync(join(folder, 'key.pem'), 'utf8') };
}

/** Stands in front of a loopback port. Once cut, it passes nothing on and closes nothing. */
export async function cuttableProxy(targetPort: number) {
  const sockets: Socket[] = [];
  let isCut = false;
  const server = createServer((near) => {
    const far = connect(targetPort, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ] as const) {
      sockets.push(from);
      from.on('data', (bytes) => isCut || to.write(bytes)).on('error', () => {});
    }
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const cut = (): void => {
    isCut = true;
  };
  return { port: (server.address() as AddressInfo).port, cut };
}

export function record<Out, In>(link: Link<Out, In>) {
  const heard = { messages: [] as In[], closed: undefined as string | undefined };
  link.listen(
    (message) => heard.messages.push(message),
    (reason) => {
      heard.closed = reason;
    },
  );
  return heard;
}
