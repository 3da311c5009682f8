import { types } from 'node:util';
import type { ByteWriter } from './byte-writer.ts';
import { SHORT_STRING, writeCodes, writeUtf8 } from './latin1.ts';
import { type Shape, shapeOf } from './shapes.ts';
import * as Tag from './value-tags.ts';

const MAX_VALUE_DEPTH = 1000;

/** A key or value that cannot be encoded. Its message goes on from "… has". The caller names the operator. */
export class UnfitError extends Error {}

export function writeValue(writer: ByteWriter, value: unknown, depth = 0): void {
  if (typeof value === 'string') writeText(writer, value);
  else if (typeof value === 'number') writeNumber(writer, value);
  else if (typeof value === 'object') writeObject(writer, value, depth + 1);
  else if (typeof value === 'boolean') writer.uint8(value ? Tag.TRUE : Tag.FALSE);
  else if (value === undefined) writer.uint8(Tag.UNDEFINED);
  else if (typeof value === 'bigint') {
    writer.uint8(Tag.BIGINT);
    writer.sizedLatin1(value.toString());
  } else throw unfit(`a ${typeof value}`);
}

function unfit(what: string): UnfitError {
  return new UnfitError(
    `${what} in it. A record is plain data: JSON values, Date, bigint, Map, Set, Uint8Array and undefined`,
  );
}

function writeNumber(writer: ByteWriter, value: number): void {
  writer.reserve(9);
  const { view } = writer.chunk;
  const at = writer.length;
  if ((value | 0) === value && !Object.is(value, -0)) {
    view.setUint8(at, Tag.INT32);
    view.setInt32(at + 1, value, true);
    writer.length = at + 5;
  } else {
    view.setUint8(at, Tag.FLOAT64);
    view.setFloat64(at + 1, value, true);
    writer.length = at + 9;
  }
}

/** Equal strings give equal bytes, which keys rely on. */
export function writeText(writer: ByteWriter, text: string): void {
  const { length } = text;
  writer.reserve(length * 2 + 9);
  const { view } = writer.chunk;
  const at = writer.length;
  if (length <= SHORT_STRING && writeCodes(text, view, at + 2) < 256) {
    view.setUint16(at, Tag.SHORT_TEXT | (length << 8), true);
    writer.length = at + 2 + length;
  } else writeRarerText(writer, text);
}

/** For text that is long or beyond Latin-1. The writer has room for it. */
function writeRarerText(writer: ByteWriter, text: string): void {
  const { length } = text;
  const { bytes, view } = writer.chunk;
  const at = writer.length;
  // With room for one more character, only ASCII comes out as one byte each.
  const isAscii = length > SHORT_STRING && writeUtf8(text, bytes, at + 5, length + 4) === length;
  if (length <= SHORT_STRING) {
    for (let index = 0; index < length; index++) view.setUint16(at + 5 + 2 * index, text.charCodeAt(index), true);
  } else if (!isAscii) bytes.write(text, at + 5, 'utf16le');
  const written = isAscii ? length : 2 * length;
  view.setUint8(at, isAscii ? Tag.ASCII_TEXT : Tag.WIDE_TEXT);
  view.setUint32(at + 1, written, true);
  writer.length = at + 5 + written;
}

function writeObject(writer: ByteWriter, value: object | null, depth: number): void {
  if (depth > MAX_VALUE_DEPTH) throw new UnfitError(`a cycle in it, or more than ${MAX_VALUE_DEPTH} levels of nesting`);
  if (value === null) writer.uint8(Tag.NULL);
  else if (isPlainObject(value)) writePlainObject(writer, value, depth);
  else if (Array.isArray(value)) {
    writeCount(writer, Tag.ARRAY, value.length);
    for (let index = 0; index < value.length; index++) writeValue(writer, value[index], depth);
  } else if (types.isDate(value)) {
    writer.uint8(Tag.DATE);
    writer.float64(value.getTime());
  } else if (types.isMap(value)) {
    writeCount(writer, Tag.MAP, value.size);
    for (const [key, item] of value) {
      writeValue(writer, key, depth);
      writeValue(writer, item, depth);
    }
  } else if (types.isSet(value)) {
    writeCount(writer, Tag.SET, value.size);
    for (const item of value) writeValue(writer, item, depth);
  } else if (types.isUint8Array(value)) {
    writeCount(writer, Buffer.isBuffer(value) ? Tag.BUFFER : Tag.BYTES, value.length);
    const at = writer.skip(value.length);
    writer.chunk.bytes.set(value, at);
  } else if (hasNoClass(value)) writePlainObject(writer, value, depth);
  else throw unfit(`an instance of ${value.constructor?.name || 'a class'}`);
}

/** The quick test, for object literals and parsed JSON. */
export function isPlainObject(value: object): value is Record<string, unknown> {
  return value.constructor === Object;
}

/** Also true of an object without a prototype, with a property named `constructor`, or from another realm. */
function hasNoClass(value: object): value is Record<string, unknown> {
  const prototype: unknown = Object.getPrototypeOf(value);
  return (
    prototype === null || (Object.getPrototypeOf(prototype) === null && Object.keys(Object(prototype)).length === 0)
  );
}

function writePlainObject(writer: ByteWriter, object: Record<string, unknown>, depth: number): void {
  const shape = shapeOf(object);
  if (shape === undefined) writeNamedObject(writer, object, depth);
  else {
    const at = writer.skip(9);
    const { view } = writer.chunk;
    view.setUint8(at, Tag.SHAPED_OBJECT);
    view.setInt32(at + 1, shape.idLow, true);
    view.setInt32(at + 5, shape.idHigh, true);
    shape.write ??= shape.isUsual ? writerOf(shape) : writeFields;
    shape.write(writer, object, depth);
  }
}

function writeFields(writer: ByteWriter, object: Record<string, unknown>, depth: number): void {
  for (const name in object) writeValue(writer, object[name], depth);
}

function writerOf({ names }: Shape): typeof writeFields {
  const fields = names.map(
    (name) => `value = object[${JSON.stringify(name)}];
      if (typeof value === 'string') writeText(writer, value);
      else if (typeof value === 'number') writeNumber(writer, value);
      else writeValue(writer, value, depth);`,
  );
  const body = `let value; ${fields.join('\n')}`;
  const compile = new Function(
    'writeText',
    'writeNumber',
    'writeValue',
    `return (writer, object, depth) => { ${body} }`,
  );
  return compile(writeText, writeNumber, writeValue);
}

function writeNamedObject(writer: ByteWriter, object: Record<string, unknown>, depth: number): void {
  writeCount(writer, Tag.NAMED_OBJECT, 0);
  const countAt = writer.length - 4;
  let count = 0;
  for (const name in object) {
    // biome-ignore lint/suspicious/noPrototypeBuiltins: within `for … in`, V8 compiles only this form to nothing
    if (!Object.prototype.hasOwnProperty.call(object, name)) continue;
    writeText(writer, name);
    writeValue(writer, object[name], depth);
    count++;
  }
  writer.chunk.view.setUint32(countAt, count, true);
}

function writeCount(writer: ByteWriter, tag: number, count: number): void {
  writer.uint8(tag);
  writer.uint32(count);
}
