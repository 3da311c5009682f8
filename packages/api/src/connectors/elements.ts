import type { BuiltInSource, Source } from './description.ts';
import { checkValue } from './option-rules.ts';

declare module './description.ts' {
  interface SourceSystems {
    elements: ElementsSource;
  }
}

export interface ElementsSource extends BuiltInSource<'elements'> {
  readonly elements: readonly unknown[];
}

/** A bounded source of the given records, in their order. */
export function fromElements<T>(elements: readonly T[]): Source<T> {
  checkValue('The argument of fromElements', elements, { wanted: 'an array', accepts: Array.isArray, required: true });
  const description: ElementsSource = {
    system: 'elements',
    label: `${elements.length} ${elements.length === 1 ? 'element' : 'elements'}`,
    bounded: true,
    hasOwnTime: false,
    canLoadFirst: true,
    elements,
  };
  return description;
}
