export type { Collector } from './collector.ts';
export { ProcessContext } from './contexts.ts';
export { createOperator, isStateful } from './create-operator.ts';
export { Evidence } from './evidence.ts';
export { type BufferedItem, holdsRecords, inspectOperator, savedWatermark } from './inspect.ts';
export type { Operator } from './operator.ts';
export type { Side } from './side.ts';
export { synchronous, userFailure } from './user-function.ts';
