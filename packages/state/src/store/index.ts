export { probeBinding, STATE_BINDINGS, type StateBinding } from './bindings.ts';
export { openStore } from './rocksdb-store.ts';
export type * from './store.ts';
