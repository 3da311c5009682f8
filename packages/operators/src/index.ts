export type { Collector } from './core/collector.ts';
export { ProcessContext } from './core/contexts.ts';
export { Evidence } from './core/evidence.ts';
export type { Due, Signature, Traits } from './core/kind.ts';
export type { BufferedItem } from './core/log-readers.ts';
export type { ClockTimer, Operator } from './core/operator.ts';
export { synchronous, userFailure } from './core/user-function.ts';
export { inspectOperator, savedWatermark } from './inspect.ts';
export * from './look-up.ts';
