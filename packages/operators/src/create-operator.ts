import type { Operation, StatefulOperation } from '@sangam/api';
import { AsOfJoin } from './joins/as-of-join.ts';
import { IntervalJoin } from './joins/interval-join.ts';
import type { Operator, OperatorSetup } from './operator.ts';
import { BroadcastProcess } from './process/broadcast-process.ts';
import { KeyedProcess } from './process/keyed-process.ts';
import { FixedWindowOperator } from './windows/fixed-windows.ts';
import { SessionWindowOperator } from './windows/session-windows.ts';

const STATEFUL_KINDS: Record<StatefulOperation['kind'], true> = {
  'interval-join': true,
  'as-of-join': true,
  window: true,
  'keyed-process': true,
  'broadcast-process': true,
};

export function isStateful(operation: Operation): operation is StatefulOperation {
  return operation.kind in STATEFUL_KINDS;
}

export function createOperator(setup: OperatorSetup<StatefulOperation>): Operator {
  const { operation } = setup.node;
  const narrowed = <Op extends Operation>(operation: Op): OperatorSetup<Op> => ({
    ...setup,
    node: { ...setup.node, operation },
  });
  switch (operation.kind) {
    case 'interval-join':
      return new IntervalJoin(narrowed(operation));
    case 'as-of-join':
      return new AsOfJoin(narrowed(operation));
    case 'window':
      return operation.windows.type === 'fixed'
        ? new FixedWindowOperator(narrowed(operation), operation.windows)
        : new SessionWindowOperator(narrowed(operation), operation.windows.gap);
    case 'keyed-process':
      return new KeyedProcess(narrowed(operation));
    case 'broadcast-process':
      return new BroadcastProcess(narrowed(operation));
  }
}
