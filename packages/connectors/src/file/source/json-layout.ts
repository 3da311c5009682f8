import type { FileSource } from '@sangam/api';
import { outOfRange } from '@sangam/base';
import { countLineEnds, type Framer } from '../../text/frames.ts';
import { jsonArrayFramer, jsonArrayFramerAt } from '../../text/json-array-framer.ts';
import { endOfContainer, findArray, membersOf, skipGap, skipSpace, UNFINISHED } from '../../text/json-scan.ts';
import { jsonSequenceFramer } from '../../text/json-sequence-framer.ts';
import { lineFramerOf } from '../../text/line-framer.ts';
import { unreadableFile } from '../file-errors.ts';
import { advisingOnComments, commentAdvice } from './comments.ts';
import type { Layout, Sample } from './layout.ts';
import type { Reading } from './reading.ts';

const OPENS_JSON_LINES = /^\s*\{[^\r\n]*\}[ \t]*[\r\n]\s*\{/;
const OPENS_ARRAY_OF_LINES = /^[ \t\r\n]*\[(?:[^\r\n]*[,{])?[ \t]*[\r\n]/;
/** No file of one object on each line has these, unless within a string. */
const MAY_BE_A_SEQUENCE = /[\r\n][ \t]*["}\]]|\}[ \t]*\{/;
const SEARCHED_LEVELS = 4;

/** Gives null if the sample is too short to tell. */
export function jsonLayout(sample: Sample, format: 'json' | 'jsonl', reading: Reading): Layout | null {
  const { source, json, adapt } = reading;
  const framing = framingOf(sample, format, source);
  if (framing === null) return null;
  return {
    start: sample.pointAt(framing.start),
    framer: framing.framer,
    showsOffsets: framing.isArray === true,
    decoderFor: (batch) =>
      advisingOnComments(batch, source, (index) => {
        const value = batch.json(index, json);
        return adapt === null ? value : adapt(value);
      }),
  };
}

interface Framing {
  readonly start: number;
  readonly framer: Framer;
  readonly isArray?: true;
}

function framingOf(sample: Sample, format: 'json' | 'jsonl', source: FileSource): Framing | null {
  const { view, top } = sample;
  const { recordsAt, comment } = source.options;
  const first = skipSpace(view, top);
  if (recordsAt !== undefined) return arrayAt(sample, first, recordsAt);

  // Tools mix up the two extensions, so an opening that fits only one of the formats outranks the name.
  const rest = view.slice(top);
  const isNamedOnly = source.options.format === undefined;
  const isDocument =
    (format === 'json' || (isNamedOnly && OPENS_ARRAY_OF_LINES.test(rest))) && !OPENS_JSON_LINES.test(rest);
  if (isDocument && view[first] === '[') return { start: top, framer: jsonArrayFramer, isArray: true };
  if (isDocument && view[first] !== '{') {
    const advice = commentAdvice(view.slice(first), source) ?? "For one JSON value on each line, set format: 'jsonl'";
    throw unreadableFile(
      sample.name,
      `the format 'json' is an array or objects, but it starts with neither. ${advice}`,
    );
  }
  if (!isDocument && !isSequence(sample, comment)) return { start: top, framer: lineFramerOf(comment) };
  if (view[first] === '{' && (isDocument || isNamedOnly)) {
    const end = endOfContainer(view, first);
    const isAlone = end === UNFINISHED || skipGap(view, end) === view.length;
    if (isAlone && sample.mayGrow) return null;
    if (isAlone) refuseEnvelope(sample, first, source);
  }
  return { start: top, framer: jsonSequenceFramer(comment) };
}

function arrayAt(sample: Sample, document: number, path: string): Framing | null {
  const start = findArray(sample.view, document, path);
  if (start >= 0) return { start, framer: jsonArrayFramerAt(path), isArray: true };
  if (start === UNFINISHED && sample.mayGrow) return null;
  const others = arraysOfRecords(sample.view, document, SEARCHED_LEVELS).map((other) => `'${other}'`);
  throw unreadableFile(
    sample.name,
    `it has no array at '${path}'${start === UNFINISHED && !sample.isWhole ? ' in its first 16 MiB' : ''}. ` +
      (others.length > 0
        ? `Set recordsAt to ${others.slice(0, 5).join(' or ')}`
        : 'Correct or remove the option recordsAt'),
  );
}

/** Whether values take several lines or share one. A first line that is merely cut short does not make it so. */
function isSequence({ bytes, view, top, isWhole }: Sample, comment: string | undefined): boolean {
  const rest = view.slice(top);
  if (/^\s*[{[][ \t]*[\r\n]\s*["{]/.test(rest) && !OPENS_JSON_LINES.test(rest.replace(/^.*/, ''))) return true;
  if (!MAY_BE_A_SEQUENCE.test(rest)) return false;
  const { starts, ends } = jsonSequenceFramer(comment)(rest, isWhole);
  for (const [index, start] of starts.entries()) {
    const end = ends[index] ?? outOfRange();
    if (!isJson(bytes.toString('utf8', top + start, top + end))) return false;
    const next = starts[index + 1];
    if (countLineEnds(rest, start, end) > 0) return true;
    // One line with two values may be two writers' accident, and must not cost later lines their independence.
    if (index === 0 && next !== undefined && rest[next] === '{' && countLineEnds(rest, end, next) === 0) return true;
  }
  return false;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The paths to the arrays in an object that hold objects, or nothing. */
function arraysOfRecords(text: string, at: number, levels: number): string[] {
  if (text[at] !== '{' || levels === 0) return [];
  return [...membersOf(text, at)].flatMap((member) => {
    if (member === null) return [];
    const { key, valueAt } = member;
    if (text[valueAt] === '[') return /[{\]]/.test(text.charAt(skipSpace(text, valueAt + 1))) ? [key] : [];
    return arraysOfRecords(text, valueAt, levels - 1).map((path) => `${key}.${path}`);
  });
}

/** A lone object that holds an array of objects is seldom meant as one record, unless the schema says so. */
function refuseEnvelope({ name, view }: Sample, document: number, { fields }: FileSource): void {
  const paths = arraysOfRecords(view, document, SEARCHED_LEVELS);
  const keys = new Set(Array.from(membersOf(view, document), (member) => member?.key));
  const fitsSchema =
    fields.some(({ name }) => keys.has(name)) && fields.every((it) => it.optional || keys.has(it.name));
  if (paths.length === 0 || fitsSchema) return;
  const options = paths.slice(0, 5).map((path) => `recordsAt: '${path}'`);
  throw unreadableFile(
    name,
    `it is one JSON object, and not an array. For the records inside it, set ${options.join(' or ')}. ` +
      "To take it as one record, set format: 'jsonl'",
  );
}
