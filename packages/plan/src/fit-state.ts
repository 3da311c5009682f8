import { isDeepStrictEqual } from 'node:util';
import { outOfRange, SangamError } from '@sangam/base';
import { type Signature, savedWatermark, signatureOf, traitsOf } from '@sangam/operators';
import { type Checkpoint, type OperatorState, savedSignatureOf } from '@sangam/storage';
import type { Graph, GraphNode } from './graph.ts';

export interface Fit {
  /** The checkpoint with only the state that is kept, unchanged. */
  readonly fitted: Checkpoint;
  /** Why each of the others does not fit. */
  readonly dropped: string[];
  /** Whole sentences about state that is kept although its operator has changed. */
  readonly warnings: string[];
}

type Verdict = { readonly misfit: string } | { readonly warnings: string[] };

/** The operators that every checkpoint of a job holds, without their state. */
export function savedOperatorsOf(graph: Graph): Omit<OperatorState, 'subtasks'>[] {
  const sources = sourcesOfJoins(graph);
  return graph.nodes.flatMap((node) => {
    const signature = signatureOf(node);
    if (signature === null) return [];
    const saved = { id: node.id, signature: signature.text, signatureData: signature.data };
    const ofInputs = sources.get(node);
    return ofInputs === undefined ? saved : { ...saved, sources: ofInputs };
  });
}

/**
 * Keeps the state whose operator is still there and can go on with it. The rest is refused, unless it may be dropped.
 * It reads nothing and runs none of the job's code, so key functions are judged only when an attempt is prepared.
 */
export function fitState(
  checkpoint: Checkpoint,
  { graph, allowDroppedState }: { readonly graph: Graph; readonly allowDroppedState: boolean },
): Fit {
  const sources = sourcesOfJoins(graph);
  const operators: OperatorState[] = [];
  const dropped: string[] = [];
  const warnings: string[] = [];
  for (const saved of checkpoint.operators) {
    const node = graph.nodes.find(({ id, stateSignature }) => id === saved.id && stateSignature !== null);
    const signature = node && signatureOf(node);
    const verdicts: Verdict[] = signature
      ? [judgeSettings(saved, signature), judgeInputs(saved, sources.get(node))]
      : [{ misfit: `"${saved.id}" (${saved.signature}) is no longer in the job` }];
    const [misfit] = verdicts.flatMap((verdict) => ('misfit' in verdict ? verdict.misfit : []));
    if (misfit !== undefined) dropped.push(misfit);
    else {
      operators.push(saved);
      warnings.push(...verdicts.flatMap((verdict) => ('warnings' in verdict ? verdict.warnings : [])));
    }
  }
  if (dropped.length > 0 && !allowDroppedState) throw misfitError(dropped);
  return { fitted: { ...checkpoint, operators }, dropped, warnings };
}

export function misfitError(reasons: readonly string[]): SangamError {
  return new SangamError(
    'SANGAM_INCOMPATIBLE_STATE',
    `The saved state does not fit the job: ${reasons.join('; ')}. Undo the change, give a renamed operator its old ` +
      'id with name(), or pass --allow-dropped-state to go on without that state.',
  );
}

function judgeSettings(saved: OperatorState, { data, text, adjustment }: Signature): Verdict {
  const old = savedSignatureOf(saved);
  if (isDeepStrictEqual(old, data)) return { warnings: [] };
  const change = `"${saved.id}" has changed: it was "${saved.signature}", and is now "${text}"`;
  const changed = Object.keys({ ...old, ...data }).filter((setting) => old[setting] !== data[setting]);
  const isAdjustable = adjustment !== undefined && changed.every((setting) => adjustment.settings.includes(setting));
  const effect = isAdjustable ? adjustment.effect(old, savedWatermark(saved)) : null;
  return effect === null ? { misfit: change } : { warnings: [`${change}. ${effect}`] };
}

function judgeInputs({ id, sources: before }: OperatorState, now: string[][] | undefined): Verdict {
  const warnings: string[] = [];
  if (before === undefined || now === undefined) return { warnings };
  for (const [side, name] of ['left', 'right'].entries()) {
    const [old = [], others = []] = [before[side], before[1 - side]];
    const feeds = (input: number, source: string): boolean => now[input]?.includes(source) ?? false;
    if (old.some((source) => feeds(side, source))) continue;
    const rows = `its ${name} rows came from ${quoted(old)}`;
    if (old.some((source) => feeds(1 - side, source) && !others.includes(source))) {
      return { misfit: `the inputs of "${id}" have changed sides: ${rows}, which now feeds the other side` };
    }
    warnings.push(`"${id}" has another input: ${rows}, and are kept beside those from ${quoted(now[side] ?? [])}.`);
  }
  return { warnings };
}

function quoted(ids: readonly string[]): string {
  return ids.map((id) => `"${id}"`).join(', ');
}

/** For each node, the ids of the sources that feed each of its inputs, however far upstream. */
export function sourcesOfInputs({ nodes }: Graph): string[][][] {
  const behind: string[][] = [];
  return nodes.map(({ id, inputs }) => {
    const sources = inputs.map(({ ports }) =>
      [...new Set(ports.flatMap(({ node }) => behind[node] ?? outOfRange()))].sort(),
    );
    behind.push(inputs.length === 0 ? [id] : sources.flat());
    return sources;
  });
}

function sourcesOfJoins(graph: Graph): Map<GraphNode, string[][]> {
  const sources = sourcesOfInputs(graph);
  const joins = graph.nodes.filter(({ operation }) => traitsOf(operation)?.matches);
  return new Map(joins.map((node) => [node, sources[node.index] ?? outOfRange()]));
}
