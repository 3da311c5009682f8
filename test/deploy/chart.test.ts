import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { available } from '../../tools/services.ts';
import { readPage } from '../docs/pages.ts';
import { ALERTS_FILE, CHART, CHART_VALUES, GRAFANA_FILE, renderChart } from './definitions.ts';

const { cluster, job } = CHART_VALUES;
const readYaml = (path) => parse(readFileSync(path, 'utf8'));
const ofKind = ({ objects }, wanted) => objects.filter(({ kind }) => kind === wanted);
const rulesOf = (chart) => ofKind(chart, 'PrometheusRule')[0].spec.groups[0].rules;

describe.skipIf(!available('helm'))('the Helm chart', () => {
  it.each([
    ['cluster', { jobmanager: 2, worker: 2 }],
    ['job', { job: 1 }],
  ])('gives a %s its pods, each kind with a disruption budget, and selects only its own', (mode, replicas) => {
    const chart = renderChart(CHART_VALUES[mode], 'orders');
    const deployments = ofKind(chart, 'Deployment');
    const counts = deployments.map(({ metadata, spec }) => [
      metadata.name.replace('orders-sangam-', ''),
      spec.replicas,
    ]);
    expect(Object.fromEntries(counts)).toEqual(replicas);
    const labels = deployments.map(({ spec }) => spec.template.metadata.labels);
    expect(ofKind(chart, 'PodDisruptionBudget').map(({ spec }) => spec.selector.matchLabels)).toEqual(labels);
    for (const { spec } of ofKind(chart, 'Service')) expect(spec.selector).toEqual(labels[0]);
    expect(labels[0]['app.kubernetes.io/instance']).toBe('orders');
    const [{ data }] = ofKind(chart, 'ConfigMap').filter(({ metadata }) => metadata.labels.grafana_dashboard === '1');
    expect(data['sangam.json']).toBe(readFileSync(GRAFANA_FILE, 'utf8'));
  });

  it("holds the rules of the rule file, for this release's series alone", () => {
    const chart = renderChart(cluster);
    const [{ metadata, spec }] = ofKind(chart, 'PodMonitor');
    const [{ relabelings, authorization }] = spec.podMetricsEndpoints;
    expect(relabelings).toMatchObject([{ targetLabel: 'job', replacement: 'streams/sangam' }]);
    expect([metadata.labels.release, authorization.credentials.key]).toEqual(['monitoring', 'SANGAM_READ_TOKEN']);
    const { rules } = readYaml(ALERTS_FILE).groups[0];
    const scoped = rules.map((rule) => ({ ...rule, expr: rule.expr.replaceAll('"sangam"', '"streams/sangam"') }));
    expect(rulesOf(chart)).toEqual(scoped);
    for (const { expr } of scoped) expect(expr).not.toMatch(/sangam_\w+\b(?!{job="streams\/sangam")/);

    const fewer = rulesOf(renderChart({ ...job, prometheus: { enabled: true, disabledAlerts: ['SangamJobFailed'] } }));
    const left = rules.filter(({ alert }) => !fewer.some((rule) => rule.alert === alert));
    expect(left.map(({ alert }) => alert)).toEqual(['SangamNoStandby', 'SangamJobFailed']);
  });

  it('replaces the pod of a job whose source has changed', () => {
    const podWith = (source) => ofKind(renderChart({ ...job, job: { source } }), 'Deployment')[0].spec.template;
    expect(podWith('// One')).not.toEqual(podWith('// Two'));
  });

  it("lets a pod's own variables win, and keeps false and 0", () => {
    const values = { ...cluster, env: { A: 'all', B: 'all', C: 0 }, worker: { env: { B: false } } };
    const [manager, worker] = ofKind(renderChart(values), 'Deployment').map(({ spec }) =>
      Object.fromEntries(spec.template.spec.containers[0].env.map(({ name, value }) => [name, value])),
    );
    expect([manager, worker]).toMatchObject([
      { A: 'all', B: 'all', C: '0' },
      { A: 'all', B: 'false', C: '0' },
    ]);
  });

  it.each([
    ['no token', { ...cluster, tokenSecret: '' }, 'There is no default token'],
    ['no storage', { ...cluster, storage: {} }, 'Say where checkpoints are kept'],
    ['two storages', { ...cluster, storage: { s3: 's3://b', claim: 'c' } }, 'Say where checkpoints are kept'],
    ["a pod's own folder as storage", { ...cluster, storage: { s3: '/tmp/state' } }, /storage.s3/],
    ['a misspelt key', { ...cluster, worker: { replica: 3 } }, 'replica'],
    ['no job', { ...job, job: {} }, 'Say which job to run'],
    ['a job for a cluster', { ...cluster, job: { file: 'job.ts' } }, 'need mode=job'],
    ['an unknown alert', { ...cluster, prometheus: { enabled: true, disabledAlerts: ['Lag'] } }, 'names Lag'],
  ])('refuses %s', (_what, values, message) => {
    expect(() => renderChart(values)).toThrow(message);
  });

  it("renders the manual's values", () => {
    const blocks = readPage('docs/guides/helm.md').blocks.filter(({ language }) => language === 'yaml');
    const pods = blocks.map(({ text }) => ofKind(renderChart(parse(text)), 'Deployment').length);
    expect(pods).toEqual([2, 1]);
  });
});

it("has the package's version", () => {
  const { version } = readYaml(`${CHART}/../../../package.json`);
  expect(readYaml(`${CHART}/Chart.yaml`)).toMatchObject({ version, appVersion: version });
});
