import type { Expectation } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import type { SchemaElement, SchemaTree } from 'hyparquet';
import type { Zone } from '../time/zone.ts';
import { type Convert, plainElement, scalarReader, smallestInteger } from './scalars.ts';

// Lists and maps reach this module as the plain groups that they are stored as: hyparquet would turn a map's keys into
// text, and knows only some of the older forms of a list.

const isVariant = ({ element }: SchemaTree): boolean => element.logical_type?.type === 'VARIANT';
const isRepeated = ({ element }: SchemaTree): boolean => element.repetition_type === 'REPEATED';

const memberOf = (group: unknown, { element }: SchemaTree): unknown =>
  typeof group === 'object' && group !== null ? Reflect.get(group, element.name) : undefined;
const itemsOf = (repeated: unknown): unknown[] => (Array.isArray(repeated) ? repeated : []);

/** The file's schema as hyparquet is to see it. It decodes a variant by itself. */
export function plainSchema(node: SchemaTree, isKept = false): SchemaElement[] {
  const keeps = isKept || isVariant(node);
  const children = node.children.flatMap((child) => plainSchema(child, keeps));
  return [keeps ? node.element : plainElement(node.element), ...children];
}

function variantOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(variantOf);
  if (typeof value !== 'object' || value === null) return smallestInteger(value);
  if (value instanceof Date || value instanceof Uint8Array) return value;
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, variantOf(member)]));
}

function listReader(list: SchemaTree, repeated: SchemaTree, item: Expectation | undefined, zone: Zone): Convert {
  const [only, other] = repeated.children;
  const { name } = repeated.element;
  // In the older forms, the repeated field is the element itself.
  if (
    only === undefined ||
    other !== undefined ||
    isRepeated(only) ||
    name === 'array' ||
    name === `${list.element.name}_tuple`
  ) {
    const read = presentReader(repeated, item, zone);
    return (group) => itemsOf(memberOf(group, repeated)).map(read);
  }
  const read = valueReader(only, item, zone);
  return (group) => itemsOf(memberOf(group, repeated)).map((wrapper) => read(memberOf(wrapper, only)));
}

function mapReader(repeated: SchemaTree, item: Expectation | undefined, zone: Zone): Convert {
  const [key = outOfRange(), value] = repeated.children;
  const readKey = valueReader(key, undefined, zone);
  const readValue = value && valueReader(value, item, zone);
  const hasTextKeys = plainElement(key.element).converted_type === 'UTF8';
  return (group) => {
    const entries = itemsOf(memberOf(group, repeated)).map((entry): [unknown, unknown] => [
      readKey(memberOf(entry, key)),
      value && readValue ? readValue(memberOf(entry, value)) : null,
    ]);
    return hasTextKeys ? Object.fromEntries(entries) : new Map(entries);
  };
}

/** For a value that is there, and is one of its field's repetitions. */
function presentReader(node: SchemaTree, expected: Expectation | undefined, zone: Zone): Convert {
  const { element, children } = node;
  const [first] = children;
  if (first === undefined) return scalarReader(element, expected?.type, zone);
  if (isVariant(node)) return variantOf;
  const kind = element.logical_type?.type ?? element.converted_type;
  if (children.length === 1 && isRepeated(first)) {
    if (kind === 'LIST') return listReader(node, first, expected?.item, zone);
    if (kind?.startsWith('MAP') && first.children.length > 0) return mapReader(first, expected?.item, zone);
  }
  const members = memberReaders(node, expected?.fields, zone);
  return (group) => Object.fromEntries(members.map(({ child, name, read }) => [name, read(memberOf(group, child))]));
}

function valueReader(node: SchemaTree, expected: Expectation | undefined, zone: Zone): Convert {
  const read = presentReader(node, isRepeated(node) ? expected?.item : expected, zone);
  if (isRepeated(node)) return (stored) => itemsOf(stored).map(read);
  const noValue = expected?.optional && !expected.nullable ? undefined : null;
  return (stored) => (stored === null || stored === undefined ? noValue : read(stored));
}

export interface MemberReader {
  readonly child: SchemaTree;
  readonly name: string;
  /** Throws the reason why a value is bad. */
  readonly read: Convert;
}

/** For the fields of a group, or the columns of a file. */
export function memberReaders({ children }: SchemaTree, fields: Expectation['fields'], zone: Zone): MemberReader[] {
  const byName = new Map(fields?.map((field) => [field.name, field]));
  return children.map((child) => {
    const { name } = child.element;
    return { child, name, read: valueReader(child, byName.get(name), zone) };
  });
}
