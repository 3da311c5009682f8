import type { OperationOf } from '@sangam/api';
import { defineStatefulKind } from './core/kind.ts';
import { intervalJoin } from './interval-join/kind.ts';

const { logs: _logs, create, ...parts } = intervalJoin;
const { signature: _signature, ...unsigned } = parts;
const logs = { left: { version: 1, reader: null } };

defineStatefulKind({ ...parts, logs, create });

// @ts-expect-error The signature is missing.
defineStatefulKind({ ...unsigned, logs, create });

// @ts-expect-error A kind that keeps records cannot claim to save nothing.
defineStatefulKind({ ...parts, signature: null, logs, create });

// @ts-expect-error A log has no version.
defineStatefulKind({ ...parts, logs: { left: { reader: null } }, create });

defineStatefulKind({
  ...parts,
  logs,
  create(setup) {
    setup.log('left');
    // @ts-expect-error The kind declares no such log.
    setup.log('right');
    return create(setup);
  },
});

declare const asOf: OperationOf<'as-of-join'>;
// @ts-expect-error A kind is given only its own operation.
intervalJoin.describe(asOf);
