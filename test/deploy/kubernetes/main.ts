// Installs the chart and the overlays on a real API server, in namespaces that enforce Pod Security "restricted".
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { scratchFolder } from '../../../tools/command.ts';
import { waitFor } from '../../../tools/wait.ts';
import { buildOverlay, CHART, CHART_VALUES } from '../definitions.ts';
import { startControlPlane } from './control-plane.ts';
import { OPERATOR_DEFINITIONS, operatorTypeErrors } from './operator-objects.ts';

const { kubectl, helm } = await startControlPlane();

const fileOf = (text: string) => join(scratchFolder({ 'file.yaml': text }), 'file.yaml');
const jsonFile = (value: object) => fileOf(JSON.stringify(value));
const apply = (namespace: string, text: string) => kubectl('apply', '-n', namespace, '-f', fileOf(text));
const list = async (namespace: string, ...args: string[]) =>
  JSON.parse(await kubectl('get', '-n', namespace, ...args, '-o', 'json')).items;
const until = (what: string, condition) => waitFor(what, condition, { everyMs: 1000 });
const install = (namespace: string, values: object, release = 'sangam') =>
  helm('upgrade', '--install', release, CHART, '-n', namespace, '--values', jsonFile(values));

/** A pod exists only if admission has let it in. */
const untilPods = (namespace: string, count: number) =>
  until(`${count} pods in ${namespace}`, async () => {
    const pods = await list(namespace, 'pods');
    return pods.length === count && pods;
  });

async function check(what: string, namespace: string, work: (namespace: string) => Promise<unknown>) {
  const labels = Object.fromEntries(['enforce', 'warn'].map((m) => [`pod-security.kubernetes.io/${m}`, 'restricted']));
  await apply(
    namespace,
    JSON.stringify({ apiVersion: 'v1', kind: 'Namespace', metadata: { name: namespace, labels } }),
  );
  await work(namespace);
  console.log(`ok  ${what}`);
}

/** Reports the pods as ready, as a kubelet would, and drains them: of each two, one may go and the other may not. */
async function checkBudgets(namespace: string) {
  const status = { phase: 'Running', conditions: [{ type: 'Ready', status: 'True' }] };
  const pods = await untilPods(namespace, 4);
  for (const { metadata } of pods) {
    await kubectl(
      'patch',
      'pod',
      metadata.name,
      '-n',
      namespace,
      '--subresource=status',
      '-p',
      JSON.stringify({ status }),
    );
  }
  const allowed = async () => (await list(namespace, 'pdb')).map((budget) => budget.status.disruptionsAllowed);
  await until('the budgets to count them', async () => String(await allowed()) === '1,1');
  const evict = ({ metadata: { name } }) => {
    const eviction = jsonFile({ apiVersion: 'policy/v1', kind: 'Eviction', metadata: { name } });
    return kubectl('create', '--raw', `/api/v1/namespaces/${namespace}/pods/${name}/eviction`, '-f', eviction);
  };
  for (const component of ['jobmanager', 'worker']) {
    const [first, second] = pods.filter(({ metadata }) => metadata.labels['app.kubernetes.io/component'] === component);
    await evict(first);
    await assert.rejects(evict(second), /disruption budget/);
  }
}

async function checkOperatorObjects(namespace: string) {
  const objects = await list(namespace, 'podmonitors,prometheusrules');
  const written = objects.map(({ apiVersion, kind, spec }) => ({ apiVersion, kind, spec }));
  assert.equal(written.length, 2);
  assert.equal(operatorTypeErrors(written), '');
  const misspelt = JSON.parse(JSON.stringify(written).replace('serverName', 'hostName'));
  assert.match(operatorTypeErrors(misspelt), /hostName/);
}

console.log(`Kubernetes ${JSON.parse(await kubectl('get', '--raw', '/version')).gitVersion}`);
for (const definition of OPERATOR_DEFINITIONS) await apply('default', JSON.stringify(definition));

await check('a pod that may escalate its privileges, and a misspelt key, are refused', 'wrong', async (namespace) => {
  const { text } = buildOverlay('s3');
  await assert.rejects(apply(namespace, text.replaceAll('Escalation: false', 'Escalation: true')), /PodSecurity/);
  await until('the refusal', async () => JSON.stringify(await list(namespace, 'replicasets')).includes('forbidden'));
  assert.deepEqual(await list(namespace, 'pods'), []);
  await assert.rejects(apply(namespace, text.replace('livenessProbe', 'lifeProbe')), /lifeProbe/);
});

for (const overlay of ['volume', 's3']) {
  await check(`the ${overlay} overlay's pods are admitted, and its budgets hold`, overlay, async (namespace) => {
    await apply(namespace, buildOverlay(overlay).text);
    await checkBudgets(namespace);
  });
}

await check(
  "the chart's cluster is admitted, upgraded and removed, and its budgets hold",
  'cluster',
  async (namespace) => {
    await helm('lint', '--strict', CHART, '--values', jsonFile(CHART_VALUES.cluster));
    await install(namespace, CHART_VALUES.cluster);
    await checkBudgets(namespace);
    await checkOperatorObjects(namespace);
    const claim = { accessModes: ['ReadWriteOnce'], resources: { requests: { storage: '100Gi' } } };
    const worker = {
      ...{
        replicas: 3,
        maxSurge: '100%',
        maxUnavailable: '34%',
        env: { RATE: 1000000 },
        nodeSelector: { disk: 'ssd' },
      },
      ...{ tolerations: [{ key: 'streams', operator: 'Exists' }], podLabels: { team: 'orders' } },
      ...{ volumes: [{ name: 'ca', secret: { secretName: 'ca' } }], volumeMounts: [{ name: 'ca', mountPath: '/ca' }] },
      dataVolume: { ephemeral: { volumeClaimTemplate: { spec: claim } } },
    };
    await install(namespace, { ...CHART_VALUES.cluster, image: { tag: 'next', pullSecrets: ['registry'] }, worker });
    await until('the new workers', async () => (await list(namespace, 'pods', '-l', 'team=orders')).length === 3);
    await helm('uninstall', 'sangam', '-n', namespace);
    await untilPods(namespace, 0);
  },
);

await check("the chart's single job is admitted, and replaced when its source changes", 'job', async (namespace) => {
  await helm('lint', '--strict', CHART, '--values', jsonFile(CHART_VALUES.job));
  await install(namespace, CHART_VALUES.job);
  const [before] = await untilPods(namespace, 1);
  await checkOperatorObjects(namespace);
  await install(namespace, { ...CHART_VALUES.job, job: { source: '// The next version.' } });
  await until('the next pod', async () => (await untilPods(namespace, 1))[0].metadata.name !== before.metadata.name);
});

await check(
  'two releases with the least values share a namespace, one with the longest name',
  'two',
  async (namespace) => {
    const values = { tokenSecret: 'tokens', storage: { s3: 's3://bucket' } };
    await install(namespace, values, 'a'.repeat(44));
    await install(namespace, { ...values, mode: 'job', job: { file: 'examples/orders/job.ts' } }, 'true');
    await untilPods(namespace, 5);
  },
);

process.exit();
