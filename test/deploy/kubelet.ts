import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { startProgram } from '../../tools/command.ts';
import type { Host } from '../../tools/network.ts';
import { waitFor } from '../../tools/wait.ts';
import type { Containers } from './containers.ts';

/** Asks until the answer is 200, and prints its body. */
const GET = `const options = JSON.parse(process.argv[1]);
  const again = () => setTimeout(ask, 200);
  const ask = () => require(options.protocol.slice(0, -1))
    .get(options, (answer) => (answer.statusCode === 200 ? answer.pipe(process.stdout) : answer.resume().on('end', again)))
    .on('error', again);
  ask();`;

export function secret(name: string, values: Record<string, string>) {
  const data = Object.fromEntries(Object.entries(values).map(([key, value]) => [key, btoa(value)]));
  return { kind: 'Secret', metadata: { name }, data };
}

/** Starts the pods of Deployments as their manifests say: arguments, variables, volumes and probes. */
export class Kubelet {
  /** The one volume behind every claim. */
  readonly claimed: string;

  /** Probes and scrapes come from `host`. */
  constructor(
    private readonly containers: Containers,
    private readonly host: Host,
    private readonly objects,
  ) {
    this.claimed = containers.volume('/var/lib/sangam/storage');
  }

  /** Resolves when all its probes have passed. */
  async start(deployment: string, host: Host) {
    const { containers } = this;
    const { metadata, spec } = this.find('Deployment', deployment).spec.template;
    const [container] = spec.containers;
    expect(`${spec.securityContext.runAsUser}:${spec.securityContext.runAsGroup}`).toBe(containers.image.user);
    const env = this.variablesOf(container, host);
    const mounts = {};
    for (const { name, mountPath } of container.volumeMounts) {
      mounts[mountPath] = this.folderOf(spec.volumes.find((volume) => volume.name === name));
    }
    const options = { host, env, mounts, isReadOnly: container.securityContext.readOnlyRootFilesystem };
    const args = container.args.map((arg) => expand(arg, env));
    const portNamed = (name) => container.ports.find((port) => port.name === name).containerPort;
    const pod = {
      ...{ host, labels: metadata.labels, portNamed },
      process: containers.start([...containers.image.entrypoint, ...args], options),
      exec: (command, more = {}) => containers.start(command, { ...options, mounts: { ...mounts, ...more } }).exited,
    };
    for (const { httpGet } of [container.startupProbe, container.livenessProbe, container.readinessProbe]) {
      await this.get({ protocol: 'http:', host: host.address, port: portNamed(httpGet.port), path: httpGet.path });
    }
    return pod;
  }

  /** The metrics of those pods that the PodMonitor selects, fetched with its token, scheme and authority. */
  scrape(pods): Promise<string[]> {
    const { selector, podMetricsEndpoints } = this.objects.find(({ kind }) => kind === 'PodMonitor').spec;
    const [{ port, path, scheme = 'http', authorization, tlsConfig }] = podMetricsEndpoints;
    const request = {
      ...{ protocol: `${scheme}:`, path, servername: tlsConfig?.serverName },
      ca: tlsConfig && this.secretValue(tlsConfig.ca.secret),
      headers: { authorization: `Bearer ${this.secretValue(authorization.credentials)}` },
    };
    const isSelected = ({ labels }) => Object.entries(selector.matchLabels).every(([k, v]) => labels[k] === v);
    return Promise.all(
      pods.filter(isSelected).map((pod) => this.get({ ...request, host: pod.host.address, port: pod.portNamed(port) })),
    );
  }

  private async get(request): Promise<string> {
    const [enter, ...args] = [...this.host.enter, process.execPath, '-e', GET, JSON.stringify(request)];
    const client = startProgram(enter, args);
    await waitFor(`${request.host}${request.path}`, () => client.child.exitCode === 0, {
      details: this.containers.logs,
    });
    return (await client.exited).stdout;
  }

  private variablesOf({ envFrom = [], env = [] }, host: Host): Record<string, string> {
    const variables = {};
    for (const { configMapRef, secretRef } of envFrom) {
      const values = configMapRef ? this.dataOf('ConfigMap', configMapRef.name) : this.dataOf('Secret', secretRef.name);
      Object.assign(variables, values);
    }
    for (const { name, value, valueFrom } of env) {
      if (valueFrom === undefined) variables[name] = expand(value, variables);
      else if (valueFrom.secretKeyRef) variables[name] = this.secretValue(valueFrom.secretKeyRef);
      else variables[name] = { 'status.podIP': host.address }[valueFrom.fieldRef.fieldPath];
    }
    return variables;
  }

  private folderOf({ persistentVolumeClaim, emptyDir, secret: fromSecret, configMap }): string {
    if (persistentVolumeClaim) return this.claimed;
    const folder = this.containers.folder();
    chmodSync(folder, emptyDir ? 0o777 : 0o755);
    if (emptyDir) return folder;
    const files = configMap ? this.dataOf('ConfigMap', configMap.name) : this.dataOf('Secret', fromSecret.secretName);
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    return folder;
  }

  private secretValue({ name, key }): string {
    const values = this.dataOf('Secret', name);
    expect(Object.keys(values)).toContain(key);
    return values[key];
  }

  private dataOf(kind: string, name: string): Record<string, string> {
    const entries = Object.entries<string>(this.find(kind, name).data);
    return Object.fromEntries(entries.map(([key, value]) => [key, kind === 'Secret' ? atob(value) : value]));
  }

  private find(kind: string, name: string) {
    const found = this.objects.find((object) => object.kind === kind && object.metadata.name === name);
    if (found === undefined) throw new Error(`There is no ${kind} named ${name}.`);
    return found;
  }
}

/** Kubernetes' rule for arguments and variables: $(NAME) is a variable that is set, and $$ is one dollar. */
function expand(text: string, variables: Record<string, string>): string {
  return text.replace(/\$\$|\$\((\w+)\)/g, (match, name) => (name === undefined ? '$' : (variables[name] ?? match)));
}
