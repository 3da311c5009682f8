import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../tools/build/layout.ts';

const FOLDER = join(ROOT, '.cache', 'prometheus-operator');
const MODELS = '@kubernetes-models/prometheus-operator';
const GROUP = 'monitoring.coreos.com';

/** Definitions that let the API server store the Prometheus Operator's objects. They check nothing of their contents. */
export const OPERATOR_DEFINITIONS = ['PodMonitor', 'PrometheusRule'].map((kind) => {
  const plural = `${kind.toLowerCase()}s`;
  const schema = { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } };
  const versions = [{ name: 'v1', served: true, storage: true, schema }];
  return {
    ...{ apiVersion: 'apiextensions.k8s.io/v1', kind: 'CustomResourceDefinition' },
    metadata: { name: `${plural}.${GROUP}` },
    spec: { group: GROUP, scope: 'Namespaced', names: { kind, plural }, versions },
  };
});

/** What the compiler has against these objects, by types that are generated from the operator's own definitions. */
export function operatorTypeErrors(objects): string {
  if (!existsSync(join(FOLDER, 'node_modules', MODELS))) {
    mkdirSync(FOLDER, { recursive: true });
    execFileSync('npm', ['install', '--prefix', FOLDER, '--ignore-scripts', '--loglevel=error', `${MODELS}@6.0.0`]);
  }
  const declarations = objects.map(
    (object, index) =>
      `export const object${index}: import('${MODELS}/${GROUP}/v1/${object.kind}').I${object.kind} = ${JSON.stringify(object)};`,
  );
  writeFileSync(join(FOLDER, 'objects.mts'), declarations.join('\n'));
  const compilerOptions = { module: 'nodenext', strict: true, noEmit: true, skipLibCheck: true, types: [] };
  writeFileSync(join(FOLDER, 'tsconfig.json'), JSON.stringify({ compilerOptions, files: ['objects.mts'] }));
  const { stdout, stderr } = spawnSync(join(ROOT, 'node_modules/.bin/tsc'), ['-p', FOLDER], { encoding: 'utf8' });
  return stdout + stderr;
}
