import { chmodSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { scratchFolder, startProgram } from '../../tools/command.ts';
import { Broker } from '../../tools/kafka/broker.ts';
import { kafkaClasspath } from '../../tools/kafka/classpath.ts';
import { Network } from '../../tools/network.ts';
import { available } from '../../tools/services.ts';
import { mountVolume } from '../../tools/volume.ts';
import { waitFor } from '../../tools/wait.ts';
import { Containers } from './containers.ts';
import { buildOverlay, POD_TOKEN, readCompose } from './definitions.ts';
import { replayDockerfile } from './dockerfile.ts';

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

  it.skipIf(!available('kustomize'))("runs the volume overlay's pods: probes, a job, and a clean stop", async () => {
    const { find } = buildOverlay('volume');
    const names = ['sangam-jobmanager', 'sangam-jobmanager1', 'sangam-worker', 'sangam-worker1'];
    const { hosts, containers, run, until } = startNetwork([...names, 'kubelet']);
    const claimed = containers.volume('/var/lib/sangam/storage');
    const emptyDir = () => {
      const folder = containers.folder();
      chmodSync(folder, 0o777);
      return folder;
    };

    const startPod = async (name) => {
      const host = hosts[name];
      const { spec } = find('Deployment', name.replace(/\d$/, '')).spec.template;
      const [container] = spec.containers;
      expect(`${spec.securityContext.runAsUser}:${spec.securityContext.runAsGroup}`).toBe(image.user);
      const env = {};
      for (const { configMapRef, secretRef } of container.envFrom) {
        const { kind, data } = configMapRef ? find('ConfigMap', configMapRef.name) : find('Secret', secretRef.name);
        for (const [key, value] of Object.entries(data)) env[key] = kind === 'Secret' ? atob(value) : value;
      }
      for (const { name, valueFrom } of container.env ?? []) {
        env[name] = { 'status.podIP': host.address }[valueFrom.fieldRef.fieldPath];
      }
      const mounts = {};
      for (const { name, mountPath } of container.volumeMounts) {
        mounts[mountPath] = spec.volumes.find((volume) => volume.name === name).emptyDir ? emptyDir() : claimed;
      }
      const isReadOnly = container.securityContext.readOnlyRootFilesystem;
      const pod = containers.start([...image.entrypoint, ...container.args], { host, env, mounts, isReadOnly });
      for (const { httpGet } of [container.startupProbe, container.livenessProbe, container.readinessProbe]) {
        const { containerPort } = container.ports.find((port) => port.name === httpGet.port);
        const url = `http://${host.address}:${containerPort}${httpGet.path}`;
        const [enter, ...args] = [...hosts.kubelet.enter, process.execPath, '-e'];
        const probe = `fetch('${url}').then(({ status }) => console.log(status))`;
        await until(url, async () => (await startProgram(enter, [...args, probe]).exited).stdout.includes('200'));
      }
      return pod;
    };
    const pods = await Promise.all(names.map(startPod));

    const job = `import { defineJob, fromElements } from 'sangam';
      export default defineJob('count', (job) => {
        const numbers = job.source('numbers', fromElements([1, 2, 3, 4, 5, 6, 7, 8]), { timestamp: (n) => n });
        const keyed = numbers.keyBy((n) => n);
        keyed.intervalJoin(keyed).between(0, 0).apply((a, b) => a * b).print();
      });`;
    const jobs = scratchFolder({ 'job.ts': job });
    chmodSync(jobs, 0o755);
    const env = { SANGAM_JOBMANAGER: 'sangam-jobmanagers:6123', SANGAM_TOKEN: POD_TOKEN };
    const submit = ['sangam', 'submit', '/jobs/job.ts', '--parallelism', '4', '--wait'];
    expect(await run(submit, { host: hosts.kubelet, env, mounts: { '/jobs': jobs } })).toMatchObject({ code: 0 });
    expect(readdirSync(claimed)).toContain('jobs');

    const ends = [];
    for (const pod of pods.toReversed()) ends.push(await containers.stop(pod));
    expect(ends.map(({ code }) => code)).toEqual([0, 0, 0, 0]);
    const squares = ends.flatMap(({ stdout }) => stdout.split('\n').filter(Boolean).map(Number));
    expect(squares.sort((a, b) => a - b)).toEqual([1, 4, 9, 16, 25, 36, 49, 64]);
  });
});
