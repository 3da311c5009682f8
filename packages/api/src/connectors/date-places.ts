import { coreOf, definitionOf } from './schema-fields.ts';

/**
 * Where a zod schema expects dates. A format whose times have units of their own follows it through a record, and so
 * makes each date before the unit is lost. Equal places are one object, also in a schema that refers to itself.
 */
export interface DatePlaces {
  readonly isDate: boolean;
  /** An object's field or, without a name, any item of an array or value of a record. */
  within(field?: string): DatePlaces;
}

/** Kinds that would take the time as the number that it is. */
const TAKES_NUMBERS = ['number', 'bigint', 'any', 'unknown'];

export function datePlacesOf(schema: unknown): DatePlaces {
  const ids = new Map<unknown, number>();
  const known = new Map<string, DatePlaces>();
  const deferred = new Map<unknown, unknown>();

  const alternativesOf = (wrapped: unknown): unknown[] => {
    if (wrapped === undefined) return [];
    const core = coreOf(wrapped);
    const { kind, part } = definitionOf(core);
    const [getter, options] = [part('getter'), part('options')];
    if (typeof getter === 'function') {
      if (!deferred.has(core)) deferred.set(core, getter());
      return alternativesOf(deferred.get(core));
    }
    if (kind === 'intersection') return [part('left'), part('right')].flatMap(alternativesOf);
    return Array.isArray(options) ? options.flatMap(alternativesOf) : [core];
  };

  const placesOf = (schemas: readonly unknown[]): DatePlaces => {
    const alternatives = [...new Set(schemas.flatMap(alternativesOf))];
    for (const alternative of alternatives) if (!ids.has(alternative)) ids.set(alternative, ids.size);
    // Where a union's members disagree on a field, a date wins: the number could later pass for milliseconds.
    const isDate = schemas.some((one) => needsDate(alternativesOf(one)));
    const key = [isDate, ...alternatives.map((alternative) => ids.get(alternative))].join();
    const places = known.get(key) ?? {
      isDate,
      within: (field) => placesOf(alternatives.map((alternative) => childOf(alternative, field))),
    };
    known.set(key, places);
    return places;
  };
  return placesOf([schema]);
}

function needsDate(alternatives: readonly unknown[]): boolean {
  const kinds = alternatives.map((alternative) => definitionOf(alternative).kind);
  return kinds.includes('date') && !kinds.some((kind) => TAKES_NUMBERS.includes(kind));
}

function childOf(schema: unknown, field: string | undefined): unknown {
  const { kind, part } = definitionOf(schema);
  if (kind === 'array') return part('element') ?? part('type');
  if (kind !== 'object') return part('valueType');
  const shape = part('shape');
  const fields: Record<string, unknown> = typeof shape === 'function' ? shape() : shape;
  return field !== undefined && Object.hasOwn(fields, field) ? fields[field] : part('catchall');
}
