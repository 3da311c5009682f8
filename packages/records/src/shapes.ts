import { z } from 'zod';
import type { ByteReader } from './byte-reader.ts';
import { Chunk } from './chunk.ts';
import { murmur3 } from './hash.ts';
import { literalOf } from './literal.ts';

// An object is stored as the id of its shape, which is its list of property names, and then its values. The id is a
// hash of the names, so every process gives a shape the same id without asking another, and encoded bytes can be
// shipped and stored as they are. Frames and checkpoint files carry the definitions that their reader may lack.

/** Objects used as dictionaries would make shapes without end. Past these limits, names are written out. */
const MAX_SHAPES = 512;
const MAX_PROPERTIES = 256;
const MAX_DEFINITION_LENGTH = 4096;
const MAX_STEPS = 16_384;

export type ValueReader = (reader: ByteReader) => unknown;

export class Shape {
  readonly idLow: number;
  readonly idHigh: number;
  /** Builds the object with one literal, so that all objects of the shape share a hidden class. */
  readonly read: (reader: ByteReader, readValue: ValueReader) => unknown;

  constructor(readonly definition: string) {
    const text = new Chunk(Buffer.from(definition));
    this.idLow = murmur3(text, 0, text.bytes.length, 1);
    this.idHigh = murmur3(text, 0, text.bytes.length, 2);
    const literal = literalOf(namesOf(definition), () => 'readValue(reader)');
    this.read = new Function(`return (reader, readValue) => ${literal}`)();
  }
}

/** A node in the tree of property names that have been seen. */
class Step {
  shape: Shape | undefined;
  /** The way last taken from here, which is nearly always the next. */
  lastName: string | undefined;
  lastStep: Step | undefined;
  steps: Map<string, Step> | undefined;
}

const root = new Step();
let stepCount = 0;
const definitions: string[] = [];
const shapesByLowId = new Map<number, Shape[]>();

function namesOf(definition: string): string[] {
  return z.array(z.string()).parse(JSON.parse(definition));
}

/** The shape of a plain object, or undefined if it has to do without. */
export function shapeOf(object: object): Shape | undefined {
  let step: Step | undefined = root;
  for (const name in object) {
    step = step.lastName === name ? step.lastStep : turn(step, name);
    if (step === undefined) return undefined;
  }
  return step.shape;
}

function turn(from: Step, name: string): Step | undefined {
  const step = from.steps?.get(name);
  if (step === undefined) return undefined;
  from.lastName = name;
  from.lastStep = step;
  return step;
}

/** Makes a shape for an object that has none, if the limits allow. */
export function newShapeOf(object: object): Shape | undefined {
  if (definitions.length >= MAX_SHAPES || stepCount >= MAX_STEPS) return undefined;
  const names = Object.keys(object);
  if (names.length > MAX_PROPERTIES) return undefined;
  const definition = JSON.stringify(names);
  return definition.length > MAX_DEFINITION_LENGTH ? undefined : learnShape(definition);
}

export function learnShape(definition: string): Shape {
  let step = root;
  for (const name of namesOf(definition)) {
    step.steps ??= new Map();
    let next = step.steps.get(name);
    if (next === undefined) {
      next = new Step();
      step.steps.set(name, next);
      stepCount++;
    }
    step = next;
  }
  if (step.shape !== undefined) return step.shape;

  const shape = new Shape(definition);
  const twin = shapeWithId(shape.idLow, shape.idHigh);
  if (twin !== undefined) throw new Error(`The shapes ${twin.definition} and ${definition} have the same id.`);
  shapesByLowId.set(shape.idLow, [...(shapesByLowId.get(shape.idLow) ?? []), shape]);
  definitions.push(definition);
  step.shape = shape;
  return shape;
}

export function shapeWithId(low: number, high: number): Shape | undefined {
  const shapes = shapesByLowId.get(low);
  if (shapes !== undefined) for (const shape of shapes) if (shape.idHigh === high) return shape;
  return undefined;
}

/** Every shape that this process knows. The list only grows. */
export function knownShapes(): readonly string[] {
  return definitions;
}
