import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { type Script, scriptSchema } from './script.ts';

const events = z.array(z.object({ key: z.string(), ts: z.int(), id: z.string() }));
const named = z.looseObject({ name: z.string(), spec: z.looseObject({ op: z.string() }) });

function readCases(file: string): unknown {
  return JSON.parse(readFileSync(new URL(`../semantics/fixtures/${file}`, import.meta.url), 'utf8'));
}

const RECONCILIATION: Script = {
  name: 'reconciliation',
  spec: { op: 'reconcile', wait: 5000 },
  steps: [
    ['left', 'order-1', 1000, 'app:order-1'],
    ['left', 'order-2', 2000, 'app:order-2'],
    ['right', 'order-1', 3000, 'provider:order-1'],
    ['right', 'order-3', 4000, 'provider:order-3'],
  ],
};

/** The cases of test/semantics as scripts, apart from the as-of joins, which DataStream lacks. */
export function workedExamples(): Script[] {
  const bounded = z
    .array(named.extend({ left: events, right: events }))
    .parse(readCases('bounded.json'))
    .map(({ name, spec, left, right }) => ({
      name,
      spec,
      steps: Object.entries({ left, right }).flatMap(([side, all]) =>
        all.map(({ key, ts, id }) => [side, key, ts, id]),
      ),
    }));
  const scripted = z.array(named).parse(readCases('scripted.json'));
  const comparable = [...bounded, ...scripted].filter(({ spec }) => spec.op !== 'asOf');
  return [...z.array(scriptSchema).parse(comparable), RECONCILIATION];
}
