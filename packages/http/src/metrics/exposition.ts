import type { Reply } from '../reply.ts';

export type Labels = Readonly<Record<string, string | number>>;

export interface Family {
  /** Without the prefix. A name that ends in `_total` is a counter's, and any other a gauge's. */
  readonly name: string;
  readonly help: string;
  readonly samples: readonly { readonly labels: Labels; readonly value: number }[];
}

/** A thing that is measured, and the labels that tell it from others of its kind. */
export type Subject<T> = T & { readonly labels: Labels };

/** Gives a function that makes one family with a sample for each subject that has a value. */
export function measuring<T>(subjects: readonly Subject<T>[]) {
  return (name: string, help: string, measure: (subject: T) => number | null | undefined): Family => ({
    name,
    help,
    samples: subjects.flatMap((subject) => {
      const value = measure(subject);
      return typeof value === 'number' ? [{ labels: subject.labels, value }] : [];
    }),
  });
}

/** Prometheus's text format, version 0.0.4. */
export function exposition(families: readonly Family[]): Reply {
  const lines = families.flatMap(({ name, help, samples }) => [
    `# HELP sangam_${name} ${help}`,
    `# TYPE sangam_${name} ${name.endsWith('_total') ? 'counter' : 'gauge'}`,
    ...samples.map(({ labels, value }) => `sangam_${name}${labelText(labels)} ${value === Infinity ? '+Inf' : value}`),
  ]);
  return { status: 200, type: 'text/plain; version=0.0.4; charset=utf-8', body: `${lines.join('\n')}\n` };
}

function labelText(labels: Labels): string {
  const pairs = Object.entries(labels).map(
    ([name, value]) => `${name}="${String(value).replace(/[\\"]/g, '\\$&').replaceAll('\n', '\\n')}"`,
  );
  return pairs.length === 0 ? '' : `{${pairs.join(',')}}`;
}
