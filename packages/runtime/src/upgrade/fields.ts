import { isPlainObject, typeName } from '@sangam/records';
import { z } from 'zod';

const MAX_DEPTH = 3;
const MAX_FIELDS = 200;
const MOST_NAMED = 10;

const fieldSchema = z.object({
  /** The names that lead to it. Empty for the record itself. */
  path: z.array(z.string()),
  /** Other than null. */
  types: z.array(z.string()),
  isInAll: z.boolean(),
});

export const fieldsSchema = z.array(fieldSchema);
export type Fields = z.infer<typeof fieldsSchema>;
type Field = Fields[number];

export interface FieldChanges {
  readonly gone: string[];
  readonly added: string[];
  readonly retyped: string[];
}

/** The fields that some records have. Past the limit, the deepest are left out. */
export function fieldsOf(records: readonly unknown[]): Fields {
  const fields: Fields = [];
  const queue: { path: string[]; values: readonly unknown[] }[] = [{ path: [], values: records }];
  for (const { path, values } of queue) {
    const types = new Set(values.filter((value) => value !== null).map(typeName));
    fields.push({ path, types: [...types].sort(), isInAll: values.length === records.length });
    const inner = path.length < MAX_DEPTH ? innerValues(values) : new Map<string, unknown[]>();
    if (queue.length + inner.size > MAX_FIELDS) continue;
    for (const [name, values] of inner) queue.push({ path: [...path, name], values });
  }
  return fields;
}

function innerValues(values: readonly unknown[]): Map<string, unknown[]> {
  const inner = new Map<string, unknown[]>();
  for (const value of values) {
    if (typeof value !== 'object' || value === null || !isPlainObject(value)) continue;
    for (const [name, field] of Object.entries(value)) {
      if (field !== undefined) (inner.get(name) ?? inner.set(name, []).get(name))?.push(field);
    }
  }
  return inner;
}

/** A field counts only if all records of one sample have it and none of the other, since it may just be optional. */
export function changesBetween(before: Fields, now: Fields): FieldChanges {
  const retyped = before.flatMap((old) => {
    const types = find(now, old.path)?.types ?? [];
    const isOther = types.length > 0 && old.types.length > 0 && !types.some((type) => old.types.includes(type));
    return isOther ? `${nameOf(old)} (was ${old.types.join(' or ')}, is ${types.join(' or ')})` : [];
  });
  return { gone: onlyIn(before, now), added: onlyIn(now, before), retyped };
}

/** Empty if nothing has changed. */
export function describeChanges({ gone, added, retyped }: FieldChanges): string {
  const clause = (words: string, names: string[]): string[] => {
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : '';
    return names.length === 0 ? [] : [`${words} ${names.slice(0, MOST_NAMED).join(', ')}${more}`];
  };
  return [
    ...clause('only the new ones have', added),
    ...clause('only the earlier ones have', gone),
    ...clause('the type has changed of', retyped),
  ].join('; ');
}

function onlyIn(these: Fields, those: Fields): string[] {
  const isMissing = ({ path }: Field): boolean => {
    // An object none of whose fields is always there is a dictionary, or was not looked into.
    const siblings = those.filter(
      (field) => field.path.length === path.length && startsWith(field.path, path.slice(0, -1)),
    );
    return siblings.some(({ isInAll }) => isInAll) && find(siblings, path) === undefined;
  };
  return these.filter((field) => field.isInAll && isMissing(field)).map(nameOf);
}

function find(fields: Fields, path: readonly string[]): Field | undefined {
  return fields.find((field) => field.path.length === path.length && startsWith(field.path, path));
}

function startsWith(path: readonly string[], start: readonly string[]): boolean {
  return start.every((name, depth) => path[depth] === name);
}

function nameOf({ path }: Field): string {
  return path.length === 0 ? 'the record' : JSON.stringify(path.join('.').slice(0, 100));
}
