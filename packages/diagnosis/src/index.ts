export { type Activity, activityOf, type TaskLoad } from './activity.ts';
export { figuresOf, type OperatorFigures } from './figures.ts';
export type { HistoryPoint, StatePoint } from './history.ts';
export { Monitor } from './monitor.ts';
export { type JobSummary, summarize } from './summary.ts';
export { isJoin } from './topology.ts';
