export { parseJson } from './formats/json-parse.ts';
export { stringifyJson } from './formats/json-stringify.ts';
export { builtInConnectors, type Connectors } from './registry.ts';
export { revealSecret } from './secrets.ts';
export type * from './sink-driver.ts';
export type * from './source-driver.ts';
export { timestampReader } from './time/timestamp-reader.ts';
