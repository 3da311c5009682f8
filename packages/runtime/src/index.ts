export type { SlotEnvironment } from './core/environment.ts';
export { Slot } from './slot.ts';
export { readSourceState } from './source/source-state.ts';
