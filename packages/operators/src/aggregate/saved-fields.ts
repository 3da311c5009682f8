// An aggregate's signature names its fields and their aggregators, so that its state can be read without the job's code.
import { broken } from '@sangam/base';
import type { SignatureData } from '@sangam/storage';
import { ACCUMULATORS, type AggregatorType, isAggregatorType } from './accumulators/create.ts';
import type { FoldRule } from './accumulators/fold.ts';
import type { Layout, Summary } from './summary.ts';

const PREFIX = 'field ';

const withoutCode = (): never => broken("only a job's own functions change an accumulator");

/** Shows an accumulator as it is. */
export const AS_SAVED: FoldRule = { add: withoutCode, merge: withoutCode, result: (state) => state };

/** By name, so that a changed job may list them in another order. */
export function inStoredOrder<Field extends { readonly name: string }>(fields: readonly Field[]): Field[] {
  return fields.toSorted((a, b) => (a.name < b.name ? -1 : 1));
}

export function fieldsData(fields: readonly { name: string; type: AggregatorType }[]): Record<string, string> {
  return Object.fromEntries(fields.map(({ name, type }) => [PREFIX + name, type]));
}

export function savedLayout(signature: SignatureData): Layout {
  const columns = Object.entries(signature).flatMap(([setting, type]) => {
    if (!setting.startsWith(PREFIX)) return [];
    const start = ACCUMULATORS[isAggregatorType(type) ? type : broken(`the aggregator ${type} is known`)];
    return { name: setting.slice(PREFIX.length), start: () => start(AS_SAVED) };
  });
  return { operatorId: signature.kind, columns: inStoredOrder(columns) };
}

/** For `inspect`. */
export function savedResults(summary: Summary): Record<string, unknown> {
  return Object.fromEntries(
    summary.layout.columns.map(({ name }, index) => [name || 'record', summary.resultOf(index)]),
  );
}
