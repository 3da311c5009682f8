import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder, startProgram } from '../../tools/command.ts';
import { pythonWith } from '../../tools/python.ts';
import { available } from '../../tools/services.ts';
import { buildOverlay, COMPOSE_FILE, readCompose } from './definitions.ts';

/** Both tools ship the schemas that they check against. */
async function validate(tool: string[], text: string) {
  const env = await pythonWith('check-jsonschema==0.39.0', 'kubernetes-validate==1.37.0');
  const file = join(scratchFolder({ 'file.yaml': text }), 'file.yaml');
  const { code, stdout, stderr } = await startProgram('python3', ['-m', ...tool, file], { env }).exited;
  return { code, output: stdout + stderr };
}

describe('docker-compose.yml', () => {
  it.skipIf(!available('python'))('fits the Compose schema, which a misspelt key does not', async () => {
    const tool = ['check_jsonschema', '--builtin-schema', 'vendor.compose-spec'];
    const text = readFileSync(COMPOSE_FILE, 'utf8');
    expect(await validate(tool, text)).toMatchObject({ code: 0 });
    const misspelt = await validate(tool, text.replace('stop_grace_period', 'stop_grace'));
    expect(misspelt).toMatchObject({ code: 1, output: expect.stringContaining('stop_grace') });
  });

  it('publishes ports on loopback only, and leaves the workers free to be scaled', () => {
    const { services } = readCompose();
    const ports = Object.values(services).flatMap((service) => service.ports ?? []);
    expect(new Set(ports.map((port) => port.split(':')[0]))).toEqual(new Set(['127.0.0.1']));
    expect(services.worker).not.toHaveProperty('ports');
    expect(services.worker).not.toHaveProperty('container_name');
  });
});

describe.skipIf(!available('kustomize')).each(['volume', 's3'])('the Kubernetes overlay %s', (overlay) => {
  it.skipIf(!available('python'))("fits Kubernetes' schemas, which a misspelt key does not", async () => {
    const tool = ['kubernetes_validate', '--strict', '--kubernetes-version', '1.34'];
    const { text, objects } = buildOverlay(overlay);
    const { code, output } = await validate(tool, text);
    expect({ code, passed: output.match(/^INFO /gm)?.length }, output).toEqual({ code: 0, passed: objects.length });
    const misspelt = await validate(tool, text.replace('livenessProbe', 'lifeProbe'));
    expect(misspelt).toMatchObject({ code: 1, output: expect.stringContaining('lifeProbe') });
  });

  it('refers only to objects, pods and ports that it has', () => {
    const { objects, find } = buildOverlay(overlay);
    const pods = objects.filter(({ kind }) => kind === 'Deployment').map(({ spec }) => spec.template);
    expect(pods).toHaveLength(2);
    for (const { spec } of pods) {
      expect(spec.containers).toHaveLength(1);
      for (const { configMapRef, secretRef } of spec.containers[0].envFrom) {
        if (configMapRef) expect(find('ConfigMap', configMapRef.name).data.SANGAM_STORAGE).toBeDefined();
        else if (!secretRef.optional) expect(find('Secret', secretRef.name)).toBeDefined();
      }
      for (const { persistentVolumeClaim: claim } of spec.volumes ?? []) {
        if (claim) expect(find('PersistentVolumeClaim', claim.claimName)).toBeDefined();
      }
      if (spec.serviceAccountName) expect(find('ServiceAccount', spec.serviceAccountName)).toBeDefined();
    }
    const service = find('Service', 'sangam-jobmanager').spec;
    const manager = find('Deployment', 'sangam-jobmanager').spec.template;
    expect(manager.metadata.labels).toEqual(service.selector);
    expect(manager.spec.containers[0].ports).toEqual(
      service.ports.map(({ port, targetPort }) => ({ name: targetPort, containerPort: port })),
    );
  });

  it('cannot be built without a token', () => {
    expect(() => buildOverlay(overlay, null)).toThrow('token.env');
  });
});
