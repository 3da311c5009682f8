import type { BuiltJob, JobNode, Operation, TimeRule, WindowOperation } from '@sangam/api';
import { type Graph, type GraphOperation, MAX_LABEL_LENGTH } from './graph.ts';

/** Strips a job of its functions and its connectors' options. */
export function describeJob(job: BuiltJob): Graph {
  return {
    name: job.name,
    nodes: job.nodes.map((node) => ({
      index: node.index,
      id: node.id,
      inputs: node.inputs.map(({ partitioning, ports }) => ({
        partitioning,
        ports: ports.map(({ node, output }) => ({ node, output })),
      })),
      hasEventTime: node.hasEventTime,
      operation: describeOperation(node.operation),
      stateSignature: stateSignature(node),
    })),
  };
}

function describeTime({ outOfOrdernessMs, idleAfterMs, followClock, unit }: TimeRule) {
  return { outOfOrdernessMs, idleAfterMs, followClock, unit };
}

/** A label is only shown, so a long one, such as a list of many topics, is no reason to refuse the job. */
function fitLabel(label: string): string {
  return label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH - 1)}…` : label;
}

function describeOperation(operation: Operation): GraphOperation {
  switch (operation.kind) {
    case 'source': {
      const { system, label, bounded } = operation.connector;
      const time = operation.time && describeTime(operation.time);
      return { kind: 'source', system, label: fitLabel(label), bounded, time };
    }
    case 'sink': {
      const { system, label, delivery } = operation.connector;
      return { kind: 'sink', system, label: fitLabel(label), delivery };
    }
    case 'assign-timestamps':
      return { kind: operation.kind, time: describeTime(operation.time) };
    case 'window': {
      const { kind, shape, windows, latenessMs } = operation;
      if (windows.type === 'fixed') return { kind, shape, latenessMs, windows };
      const gapMs = typeof windows.gap === 'number' ? windows.gap : null;
      return { kind, shape, latenessMs, windows: { type: 'session', time: windows.time, gapMs } };
    }
    case 'interval-join':
      return { kind: operation.kind, join: operation.join, lowerMs: operation.lowerMs, upperMs: operation.upperMs };
    case 'as-of-join':
      return { kind: operation.kind, join: operation.join, withinMs: operation.withinMs };
    case 'broadcast-process':
      return { kind: operation.kind, loadFirst: operation.loadFirst };
    default:
      return { kind: operation.kind };
  }
}

/** Signatures are stored in checkpoints and compared as text, so their wording is part of the format. */
function stateSignature({ operation, inputs }: JobNode): string | null {
  switch (operation.kind) {
    case 'source':
    case 'sink':
      return `${operation.connector.system} ${operation.kind}`;
    case 'window':
      return windowSignature(operation);
    case 'interval-join':
      return `${operation.join} interval join from ${operation.lowerMs} ms to ${operation.upperMs} ms`;
    case 'as-of-join':
      return operation.withinMs === null ? 'as-of join' : `as-of join within ${operation.withinMs} ms`;
    case 'keyed-process':
      return 'keyed process function';
    case 'broadcast-process':
      return inputs[0]?.partitioning === 'hash' ? 'keyed broadcast process function' : 'broadcast process function';
    default:
      return null;
  }
}

function windowSignature({ shape, windows, latenessMs }: WindowOperation): string {
  const layout =
    windows.type === 'fixed'
      ? `windows of ${windows.sizeMs} ms every ${windows.slideMs} ms, offset ${windows.offsetMs} ms`
      : `sessions with a gap ${typeof windows.gap === 'number' ? `of ${windows.gap} ms` : 'function'}`;
  return `${shape === 'single' ? 'one' : 'two'}-input ${windows.time}-time ${layout}, lateness ${latenessMs} ms`;
}
