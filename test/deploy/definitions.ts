import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, parseAllDocuments } from 'yaml';
import { ROOT } from '../../tools/build/layout.ts';
import { scratchFolder } from '../../tools/command.ts';

export const COMPOSE_FILE = join(ROOT, 'docker-compose.yml');
export const POD_TOKEN = 'the-token-of-the-pods';

/** The Compose file, as it reads when no variable is set. */
export function readCompose() {
  return parse(readFileSync(COMPOSE_FILE, 'utf8').replace(/\$\{\w+:-([^}]*)\}/g, '$1'), { merge: true });
}

/** What kustomize makes of an overlay, once the token is written as the manual says. */
export function buildOverlay(overlay: string, token: string | null = POD_TOKEN) {
  const folder = scratchFolder();
  cpSync(join(ROOT, 'deploy/kubernetes'), folder, { recursive: true, filter: (path) => !path.endsWith('token.env') });
  if (token !== null) writeFileSync(join(folder, 'base/token.env'), `SANGAM_TOKEN=${token}\n`);
  const text = execFileSync('kustomize', ['build', join(folder, overlay)], { encoding: 'utf8', stdio: 'pipe' });
  const objects = parseAllDocuments(text).map((document) => document.toJS());
  const find = (kind: string, name: string) => objects.find((o) => o.kind === kind && o.metadata.name === name);
  return { text, objects, find };
}
