import type { BuiltInSink } from './description.ts';
import { checkValue, rules } from './option-rules.ts';

declare module './description.ts' {
  interface SinkSystems {
    print: PrintSink;
  }
}

export interface PrintSink extends BuiltInSink<'print'> {
  /** Starts every line. */
  readonly prefix: string;
}

export function printSink(label?: string): PrintSink {
  if (label !== '') checkValue('The label of print', label, rules.text);
  return { system: 'print', label: 'standard output', delivery: 'at-least-once', prefix: label ? `${label}> ` : '' };
}
