import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './command.ts';

/** For 127.0.0.1. It is its own authority, and serves a client too. */
export function selfSignedCertificate() {
  const cwd = scratchFolder();
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -keyout key.pem -out cert.pem -subj /CN=broker';
  execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], { cwd, stdio: 'ignore' });
  const [cert, key] = ['cert.pem', 'key.pem'].map((name) => readFileSync(join(cwd, name), 'utf8'));
  writeFileSync(join(cwd, 'store.pem'), `${key}${cert}`);
  return { cert, key, certFile: join(cwd, 'cert.pem'), storeFile: join(cwd, 'store.pem') };
}
