// All that the rest of the engine asks about a kind of operator. Nothing outside this package names a stateful one.
import { isStateful, type OperationOf, type Operations, type StatefulOperations } from '@sangam/api';
import { broken } from '@sangam/base';
import { z } from 'zod';
import type { Contents, Inputs, Kind, LogDefinition, RunnableKind, Signature, Traits } from './core/kind.ts';
import type { Operator, OperatorSetup } from './core/operator.ts';
import { KINDS } from './kinds.ts';

type Name = keyof Operations;
type StatefulName = keyof StatefulOperations;
type SettingsByName = { [K in keyof typeof KINDS]: z.infer<(typeof KINDS)[K]['schema']> };
type SettingsOf<K extends Name> = SettingsByName[K] & { readonly kind: K };

/** An operation without its functions and credentials, as a job's graph holds it. */
export type OperationSettings = SettingsByName[Name];

// Typed by name, so that a kind is only ever given its own operation.
const ALL: { [K in Name]: Kind<OperationOf<K>, SettingsByName[K]> } = KINDS;
const STATEFUL: { [K in StatefulName]: RunnableKind<OperationOf<K>, SettingsByName[K]> } = KINDS;

const [first = broken('there are kinds'), ...others] = Object.values(ALL).map(({ schema }) => schema);

export const operationSchema: z.ZodType<OperationSettings> = z.discriminatedUnion('kind', [first, ...others]);

export function describeOperation<K extends Name>(operation: OperationOf<K> & { readonly kind: K }): SettingsByName[K] {
  return ALL[operation.kind].describe(operation);
}

export function labelOf<K extends Name>(settings: SettingsOf<K>): string {
  return ALL[settings.kind].label(settings);
}

export function mayDrop({ kind }: OperationSettings): boolean {
  return ALL[kind].mayDrop;
}

/** Null for a node that saves nothing. */
export function signatureOf<K extends Name>(node: Inputs & { readonly operation: SettingsOf<K> }): Signature | null {
  return ALL[node.operation.kind].signature?.(node.operation, node) ?? null;
}

/** Null for a kind that keeps no records. */
export function traitsOf(settings: OperationSettings): Traits | null {
  return isStateful(settings) ? statefulTraitsOf(settings) : null;
}

/** Whether an input has a say in a node's watermark. A broadcast has none, and neither has a table that is looked up. */
export function isTimedInput(node: Inputs & { readonly operation: OperationSettings }, side: number): boolean {
  return node.inputs[side]?.partitioning !== 'broadcast' && !(side === 1 && traitsOf(node.operation)?.looksUpTable);
}

function statefulTraitsOf<K extends StatefulName>(settings: SettingsOf<K>): Traits {
  return STATEFUL[settings.kind].traits(settings);
}

/** Null for a kind that keeps no records. */
export function contentsOf(settings: OperationSettings): Contents | null {
  return isStateful(settings) ? statefulContentsOf(settings) : null;
}

function statefulContentsOf<K extends StatefulName>(settings: SettingsOf<K>): Contents {
  const { traits, contents } = STATEFUL[settings.kind];
  const isJoin = traits(settings).matches !== null;
  return {
    title: isJoin ? 'Join' : 'State',
    hasMatchRate: isJoin,
    inputs: ['left', 'right'],
    held: ['left rows', 'right rows'],
    ...contents?.(settings),
  };
}

/** Undefined for a kind that keeps no records, or that this version does not have. */
export function logsOf(kind: string): Readonly<Record<string, LogDefinition>> | undefined {
  const found = Object.entries(KINDS).find(([name]) => name === kind)?.[1];
  return found !== undefined && 'logs' in found ? found.logs : undefined;
}

export function createOperator<K extends StatefulName>(
  setup: Omit<OperatorSetup<OperationOf<K>>, 'log'> & { readonly node: { readonly operation: { readonly kind: K } } },
): Operator {
  const kind: K = setup.node.operation.kind;
  return STATEFUL[kind].create(setup);
}
