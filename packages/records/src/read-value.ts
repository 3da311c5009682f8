import type { ByteReader } from './byte-reader.ts';
import { readLatin1 } from './latin1.ts';
import { literalOf } from './literal.ts';
import { type Shape, shapeWithId } from './shapes.ts';
import * as Tag from './value-tags.ts';

export function readValue(reader: ByteReader): unknown {
  const tag = reader.uint8();
  if (tag === Tag.SHORT_TEXT) return reader.latin1(reader.uint8());
  if (tag === Tag.INT32) return reader.int32();
  if (tag === Tag.FLOAT64) return reader.float64();
  if (tag !== Tag.SHAPED_OBJECT) return readRarerValue(reader, tag);
  const shape = shapeWithId(reader.int32(), reader.int32());
  if (shape === undefined) throw new Error('A record refers to a shape that did not come with it.');
  shape.read ??= readerOf(shape);
  return shape.read(reader);
}

/** Builds the object with one literal, so that all objects of the shape share a hidden class. */
function readerOf({ names, isUsual }: Shape): (reader: ByteReader) => unknown {
  if (!isUsual) return new Function('read', `return (reader) => ${literalOf(names, () => 'read(reader)')}`)(readValue);
  const fields = names.map(
    (_, index) => `let v${index}; tag = bytes[at];
      if (tag === ${Tag.SHORT_TEXT}) { const length = view.getUint8(at + 1); v${index} = readLatin1(bytes, at + 2, length); at += 2 + length; }
      else if (tag === ${Tag.INT32}) { v${index} = view.getInt32(at + 1, true); at += 5; }
      else if (tag === ${Tag.FLOAT64}) { v${index} = view.getFloat64(at + 1, true); at += 9; }
      else { reader.at = at; v${index} = readValue(reader); at = reader.at; }`,
  );
  const body = `const { bytes, view } = reader.chunk; let at = reader.at, tag; ${fields.join('\n')}
    reader.at = at; return ${literalOf(names, (index) => `v${index}`)};`;
  return new Function('readValue', 'readLatin1', `return (reader) => { ${body} }`)(readValue, readLatin1);
}

function readRarerValue(reader: ByteReader, tag: number): unknown {
  switch (tag) {
    case Tag.UNDEFINED:
      return undefined;
    case Tag.NULL:
      return null;
    case Tag.FALSE:
      return false;
    case Tag.TRUE:
      return true;
    case Tag.ASCII_TEXT:
      return reader.sizedLatin1();
    case Tag.WIDE_TEXT:
      return reader.sizedUtf16();
    case Tag.ARRAY:
      return readList(reader, readValue);
    case Tag.NAMED_OBJECT:
      return readNamedObject(reader);
    case Tag.DATE:
      return new Date(reader.float64());
    case Tag.BIGINT:
      return BigInt(reader.sizedLatin1());
    case Tag.MAP:
      return new Map(readList(reader, readPair));
    case Tag.SET:
      return new Set(readList(reader, readValue));
    case Tag.BYTES:
      return new Uint8Array(reader.slice(reader.int32()));
    case Tag.BUFFER:
      return Buffer.from(reader.slice(reader.int32()));
    default:
      throw new Error(`A record holds the unknown tag ${tag}.`);
  }
}

/** Reads a count and then that many items. */
export function readList<T>(reader: ByteReader, readItem: (reader: ByteReader) => T): T[] {
  const items: T[] = [];
  for (let left = reader.int32(); left > 0; left--) items.push(readItem(reader));
  return items;
}

/** Several times as fast as `Object.fromEntries`, and as compiled literals when objects have thousands of forms. */
function readNamedObject(reader: ByteReader): unknown {
  let object: Record<string, unknown> = {};
  for (let left = reader.int32(); left > 0; left--) {
    const name = String(readValue(reader));
    const value = readValue(reader);
    // Only in a literal is a computed `__proto__` a property.
    if (name === '__proto__') object = { ...object, [name]: value };
    else object[name] = value;
  }
  return object;
}

function readPair(reader: ByteReader): [unknown, unknown] {
  return [readValue(reader), readValue(reader)];
}
