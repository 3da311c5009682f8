import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, parseAllDocuments } from 'yaml';
import { ROOT } from '../../tools/build/layout.ts';
import { scratchFolder } from '../../tools/command.ts';

export const COMPOSE_FILE = join(ROOT, 'docker-compose.yml');
const POD_TOKEN = 'the-token-of-the-pods';
export const CHART = join(ROOT, 'deploy/helm/sangam');
export const ALERTS_FILE = join(CHART, 'files/alerts.yaml');
export const GRAFANA_FILE = join(CHART, 'files/grafana-dashboard.json');

const COMMON_VALUES = {
  tokenSecret: 'tokens',
  tlsSecret: 'tls',
  prometheus: { enabled: true, labels: { release: 'monitoring' } },
  grafana: { enabled: true },
};

/** The chart's two modes, with every optional object. */
export const CHART_VALUES = {
  cluster: { ...COMMON_VALUES, storage: { claim: 'checkpoints' } },
  job: { ...COMMON_VALUES, mode: 'job', storage: { s3: 's3://bucket/orders' }, job: { source: '// A job.' } },
};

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
  return manifestsIn(text);
}

/** What Helm makes of the chart, with no server and without the user's own kubeconfig. It throws with Helm's message. */
export function renderChart(values: object, release = 'sangam') {
  const cwd = scratchFolder({ 'values.json': JSON.stringify(values), kubeconfig: '' });
  const flags = ['--namespace=streams', '--values=values.json', '--kubeconfig=kubeconfig'];
  const text = execFileSync('helm', ['template', release, CHART, ...flags], { cwd, encoding: 'utf8', stdio: 'pipe' });
  return manifestsIn(text);
}

function manifestsIn(text: string) {
  const objects = parseAllDocuments(text).flatMap((document) => document.toJS() ?? []);
  const find = (kind: string, name: string) => objects.find((o) => o.kind === kind && o.metadata.name === name);
  return { text, objects, find };
}
