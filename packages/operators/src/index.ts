export { ProcessContext } from './contexts.ts';
export { createOperator, isStateful } from './create-operator.ts';
export { Evidence } from './evidence.ts';
export { type BufferedItem, holdsRecords, inspectOperator, savedWatermark } from './inspect.ts';
export type { Collector, Operator, Side } from './operator.ts';
export { synchronous, userFailure } from './user-function.ts';
