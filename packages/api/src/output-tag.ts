import { checkName } from './checks.ts';

/** Names a side output of `T`. Tags with the same name are the same side output. */
export interface OutputTag<T> {
  readonly name: string;
  /** Never there: it only carries the type. */
  readonly carries?: (value: T) => T;
}

/** Makes a tag for `ctx.output(tag, value)` and `stream.sideOutput(tag)`. */
export function outputTag<T>(name: string): OutputTag<T> {
  return Object.freeze({ name: checkName(name, "An output tag's name") });
}
