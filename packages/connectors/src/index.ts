export { revealSecret } from './driver/secrets.ts';
export type * from './driver/sink-driver.ts';
export type * from './driver/source-driver.ts';
export { parseJson } from './formats/json-parse.ts';
export { stringifyJson } from './formats/json-stringify.ts';
export { builtInConnectors, type Connectors } from './registry.ts';
export { doubtingReader } from './time/doubts.ts';
export { timestampReader } from './time/timestamp-reader.ts';
