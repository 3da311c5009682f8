import { z } from 'zod';
import type { ByteReader } from './byte-reader.ts';
import type { ByteWriter } from './byte-writer.ts';
import { Chunk } from './chunk.ts';
import { Forms, inheritsNothing } from './forms.ts';
import { murmur3 } from './hash.ts';

// An object is stored as the id of its shape, which is its list of property names, and then its values. The id is a
// hash of the names, so every process gives a shape the same id without asking another, and encoded bytes can be
// shipped and stored as they are. Frames and checkpoint files carry the definitions that their reader may lack.

/** Objects used as dictionaries would make shapes without end. Past these limits, names are written out. */
const MAX_SHAPES = 512;
const MAX_PROPERTIES = 256;
const MAX_DEFINITION_LENGTH = 4096;
const MAX_NAMES = 16_384;
/** Where records have hundreds of shapes, each is too rare for V8 to optimise long code of its own. */
const MAX_USUAL_SHAPES = 64;

export class Shape {
  readonly idLow: number;
  readonly idHigh: number;
  readonly names: readonly string[];
  readonly isUsual = definitions.length < MAX_USUAL_SHAPES;
  /** Each is compiled when it is first needed. Code of its own sees one hidden class, and mostly one type in a field. */
  read: ((reader: ByteReader) => unknown) | undefined = undefined;
  write: ((writer: ByteWriter, object: Record<string, unknown>, depth: number) => void) | undefined = undefined;

  constructor(readonly definition: string) {
    const text = new Chunk(Buffer.from(definition));
    this.idLow = murmur3(text, 0, text.bytes.length, 1);
    this.idHigh = murmur3(text, 0, text.bytes.length, 2);
    this.names = namesOf(definition);
  }
}

const shapes = new Forms<Shape>();
const definitions: string[] = [];
const shapesByLowId = new Map<number, Shape[]>();
/** By the lowest bits of the id. A `Map` has to box half of all ids. */
const recentShapes = new Array<Shape | undefined>(256).fill(undefined);

function namesOf(definition: string): string[] {
  return z.array(z.string()).parse(JSON.parse(definition));
}

/** The shape of a plain object, which is made if the limits allow, or undefined if it has to do without. */
export function shapeOf(object: object): Shape | undefined {
  return shapes.of(object) ?? newShapeOf(object);
}

function newShapeOf(object: object): Shape | undefined {
  if (definitions.length >= MAX_SHAPES || shapes.nameCount >= MAX_NAMES || !inheritsNothing(object)) return undefined;
  const names = Object.keys(object);
  if (names.length > MAX_PROPERTIES) return undefined;
  const definition = JSON.stringify(names);
  return definition.length > MAX_DEFINITION_LENGTH ? undefined : learnShape(definition);
}

export function learnShape(definition: string): Shape {
  return shapes.learn(namesOf(definition), () => {
    const shape = new Shape(definition);
    const twin = shapeWithId(shape.idLow, shape.idHigh);
    if (twin !== undefined) throw new Error(`The shapes ${twin.definition} and ${definition} have the same id.`);
    shapesByLowId.set(shape.idLow, [...(shapesByLowId.get(shape.idLow) ?? []), shape]);
    definitions.push(definition);
    return shape;
  });
}

export function shapeWithId(low: number, high: number): Shape | undefined {
  const recent = recentShapes[low & 255];
  if (recent !== undefined && recent.idLow === low && recent.idHigh === high) return recent;
  const shape = shapesByLowId.get(low)?.find(({ idHigh }) => idHigh === high);
  recentShapes[low & 255] = shape;
  return shape;
}

/** Every shape that this process knows. The list only grows. */
export function knownShapes(): readonly string[] {
  return definitions;
}
