import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { scratchFolder } from '../../tools/command.ts';
import { Broker } from '../../tools/kafka/broker.ts';
import { kafkaClasspath } from '../../tools/kafka/classpath.ts';
import { Network } from '../../tools/network.ts';
import { startS3 } from '../../tools/s3.ts';
import { available } from '../../tools/services.ts';
import { mountVolume } from '../../tools/volume.ts';
import { waitFor } from '../../tools/wait.ts';
import { selfSigned } from '../control/network-tools.ts';
import { Containers } from './containers.ts';
import { buildOverlay, CHART_VALUES, readCompose, renderChart } from './definitions.ts';
import { replayDockerfile } from './dockerfile.ts';
import { Kubelet, secret } from './kubelet.ts';

describe.skipIf(!available('netns') || !available('mount'))('the image, with no container engine', () => {
  const scratch = scratchFolder();
  let unmount;
  let image;
  beforeAll(async () => {
    unmount = mountVolume(scratch, 4096);
    image = await replayDockerfile(ROOT, join(ROOT, 'deploy/Dockerfile'), scratch);
  }, 600_000);
  afterAll(() => unmount?.());

  function startNetwork(names: string[]) {
    const network = new Network();
    onTestFinished(() => network.close());
    const hosts = Object.fromEntries(names.map((name) => [name, network.addHost(name)]));
    // As the headless Service does, one name stands for all job managers.
    const managers = network.hosts.filter(({ name }) => name.startsWith('sangam-jobmanager'));
    const aliases = managers.map(({ address }) => ({ address, name: 'sangam-jobmanagers' }));
    const containers = new Containers(image, scratch, [...network.hosts, ...aliases]);
    onTestFinished(() => containers.close());
    const run = (command, options) => containers.start(command, options).exited;
    const until = (what, condition) => waitFor(what, condition, { everyMs: 500, details: containers.logs });
    return { hosts, containers, run, until };
  }

  it('holds no build tools, runs as no root, and opens no server without a token', async () => {
    const modules = join(image.folder, 'files', image.workdir, 'node_modules');
    expect(['typescript', 'vitest', 'tsx', 'rocksdb'].filter((name) => existsSync(join(modules, name)))).toEqual([]);
    const { hosts, run } = startNetwork(['alone']);
    const options = { host: hosts.alone };
    expect((await run(['id', '-u'], options)).stdout).toBe('1000\n');
    expect((await run([...image.entrypoint, ...image.cmd], options)).stdout).toContain('jobmanager');
    expect((await run([...image.entrypoint, 'worker'], options)).stderr).toContain('without a token');
  });

  /** The broker's image cannot be had, so its variables become settings by the image's rule, for the same version. */
  async function startBroker({ image: name, environment }, host, containers) {
    const classpath = await kafkaClasspath();
    expect(classpath).toContain(`kafka_2.13-${name.split(':')[1]}.jar`);
    const settingOf = (variable) => variable.replace('KAFKA_', '').toLowerCase().replaceAll('_', '.');
    const flags = ['-Xmx384m', '-XX:TieredStopAtLevel=1', `-Djdk.net.hosts.file=${containers.hostsFile}`];
    const broker = new Broker({
      ...{ id: 1, address: host.address, clusterId: 'c2FuZ2FtLWthZmthLWRldg', directory: containers.folder() },
      java: [...host.enter, 'java', ...flags, '-cp', classpath],
      properties: Object.fromEntries(Object.entries(environment).map(([key, value]) => [settingOf(key), value])),
      formatArguments: [],
    });
    onTestFinished(() => broker.stop('SIGKILL'));
    await broker.start();
  }

  it.skipIf(!available('java'))(
    "runs the Compose file's services until the demo's rows appear",
    async () => {
      const { services } = readCompose();
      const replicas = Object.entries(services).flatMap(([name, service]) =>
        Array.from({ length: service.deploy?.replicas ?? 1 }, (_, i) => ({
          ...service,
          name: i ? `${name}${i}` : name,
        })),
      );
      const { hosts, containers, run, until } = startNetwork(replicas.map(({ name }) => name));
      const volumes = new Map();
      const start = ({ name, entrypoint = image.entrypoint, command, environment: env, volumes: wanted = [] }) => {
        const mounts = {};
        for (const [volume, target] of wanted.map((pair) => pair.split(':'))) {
          if (!volumes.has(volume)) volumes.set(volume, containers.volume(target));
          mounts[target] = volumes.get(volume);
        }
        return containers.start([...entrypoint, ...command], { host: hosts[name], env, mounts });
      };
      const healthy = (name, { healthcheck }) =>
        until(
          `${name} to be healthy`,
          async () => (await run(healthcheck.test.slice(1), { host: hosts[name] })).code === 0,
        );

      const started = {};
      const ready = {};
      const up = async (replica) => {
        await Promise.all(Object.keys(replica.depends_on ?? {}).map((name) => ready[name]));
        if (replica.build) started[replica.name] = start(replica);
        else await startBroker(replica, hosts[replica.name], containers);
        if (replica.healthcheck) await healthy(replica.name, replica);
      };
      for (const replica of replicas) ready[replica.name] = up(replica);
      await Promise.all(Object.values(ready));

      const rows = () => started.results.stdout().split('\n').slice(0, -1).map(JSON.parse);
      await until('an unpaid order', () => rows().some(({ id }) => id === 'order-10'));
      expect(rows().find(({ id }) => id === 'order-1')).toEqual({ id: 'order-1', total: 42, paid: true });
      for (const { id, paid } of rows()) expect(paid, id).toBe(!id.endsWith('0'));

      // A second "up" must not submit a second job, nor number its orders from the start.
      expect((await containers.stop(started.demo)).code).toBe(0);
      const restartedAt = rows().length;
      const again = start(replicas.find(({ name }) => name === 'demo'));
      await until('more rows', () => rows().length > restartedAt + 60 && again.stderr() !== '');
      const env = services.jobmanager.environment;
      const jobs = JSON.parse((await run(['sangam', 'list', '--json'], { host: hosts.jobmanager, env })).stdout);
      expect(jobs).toMatchObject([{ name: 'paid-orders', state: 'running', restarts: 0 }]);
      expect(new Set(rows().map(({ id }) => id)).size).toBe(rows().length);
    },
    300_000,
  );

  const SQUARES = `import { defineJob, fromElements } from 'sangam';
    export default defineJob('count', (job) => {
      const numbers = job.source('numbers', fromElements([1, 2, 3, 4, 5, 6, 7, 8]), { timestamp: (n) => n });
      const keyed = numbers.keyBy((n) => n);
      keyed.intervalJoin(keyed).between(0, 0).apply((a, b) => a * b).print();
    });`;

  /** Runs a job on the slots of all workers, with the command in the first pod, and then stops the pods. */
  async function expectJobAndCleanStop(pods, containers, parallelism) {
    const jobs = scratchFolder({ 'job.ts': SQUARES });
    chmodSync(jobs, 0o755);
    const submit = ['sangam', 'submit', '/jobs/job.ts', '--parallelism', String(parallelism), '--wait'];
    expect(await pods[0].exec(submit, { '/jobs': jobs })).toMatchObject({ code: 0 });

    const ends = [];
    for (const pod of pods.toReversed()) ends.push(await containers.stop(pod.process));
    expect(ends.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
    const squares = ends.flatMap(({ stdout }) => stdout.split('\n').filter(Boolean).map(Number));
    expect(squares.sort((a, b) => a - b)).toEqual([1, 4, 9, 16, 25, 36, 49, 64]);
  }

  const CLUSTER_PODS = ['sangam-jobmanager', 'sangam-jobmanager1', 'sangam-worker', 'sangam-worker1'];
  const startCluster = (kubelet, hosts) =>
    Promise.all(CLUSTER_PODS.map((name) => kubelet.start(name.replace(/\d$/, ''), hosts[name])));

  it.skipIf(!available('kustomize'))("runs the volume overlay's pods: probes, a job, and a clean stop", async () => {
    const { hosts, containers } = startNetwork([...CLUSTER_PODS, 'kubelet']);
    const kubelet = new Kubelet(containers, hosts.kubelet, buildOverlay('volume').objects);
    await expectJobAndCleanStop(await startCluster(kubelet, hosts), containers, 4);
    expect(readdirSync(kubelet.claimed)).toContain('jobs');
  });

  describe.skipIf(!available('helm') || !available('openssl'))('the chart, with TLS', () => {
    const tls = (host) => {
      const { cert, key, ca } = selfSigned(`DNS:${host}`);
      return secret('tls', { 'tls.crt': cert, 'tls.key': key, 'ca.crt': ca });
    };

    it('runs a cluster: probes, a scrape of the leader and the standby, a job, and a clean stop', async () => {
      const { hosts, containers } = startNetwork([...CLUSTER_PODS, 'kubelet']);
      const { objects } = renderChart({ ...CHART_VALUES.cluster, worker: { slots: 1 } });
      const tokens = secret('tokens', { SANGAM_TOKEN: 'all', SANGAM_READ_TOKEN: 'read' });
      const kubelet = new Kubelet(containers, hosts.kubelet, [...objects, tokens, tls('sangam-jobmanagers')]);
      const pods = await startCluster(kubelet, hosts);
      const roles = (await kubelet.scrape(pods)).map((text) => /^sangam_jobmanager_leader (.)/m.exec(text)?.[1]);
      expect(roles.sort()).toEqual(['0', '1']);
      await expectJobAndCleanStop(pods, containers, 2);
    });

    it.skipIf(!available('python'))('runs one job on S3, which goes on in the next pod', async () => {
      const { hosts, containers, until } = startNetwork(['first', 'second', 's3', 'kubelet']);
      const source = `import { setTimeout as sleep } from 'node:timers/promises';
        import { defineJob, defineSource } from 'sangam';
        const numbers = defineSource({
          bounded: false,
          async *read(_split, position = 0, signal) {
            for (let n = position; ; n++) yield await sleep(50, { records: [n], position: n + 1 }, { signal });
          },
        });
        export default defineJob('numbers', (job) => {
          job.source('numbers', numbers).map((n) => ({ n, ...job.params })).print();
        });`;
      const params = { text: `a $(SANGAM_READ_TOKEN) $$ "b" {{ c }}, é`, limit: 1000000 };
      const { objects } = renderChart({
        ...CHART_VALUES.job,
        storage: { s3: 's3://sangam-test/numbers' },
        envFrom: [{ secretRef: { name: 's3' } }],
        job: { source, params },
      });
      const s3 = await startS3(hosts.s3);
      onTestFinished(() => s3.close());
      const secrets = [secret('tokens', { SANGAM_READ_TOKEN: 'read' }), secret('s3', s3.env), tls('sangam-job')];
      const kubelet = new Kubelet(containers, hosts.kubelet, [...objects, ...secrets]);

      const rows = [];
      for (const host of [hosts.first, hosts.second]) {
        const pod = await kubelet.start('sangam-job', host);
        expect(await kubelet.scrape([pod])).toEqual([expect.stringMatching(/state="running"} 1/)]);
        await until('a row', () => pod.process.stdout() !== '');
        const { code, stdout } = await containers.stop(pod.process);
        expect(code).toBe(0);
        rows.push(...stdout.trim().split('\n').map(JSON.parse));
      }
      expect(rows).toEqual(rows.map((_, n) => ({ n, text: params.text, limit: '1000000' })));
    });
  });
});
