import type { PlainSchema } from '@sangam/api';
import { compileSchema, type RecordReader } from './json-by-schema.ts';
import { JsonCursor } from './json-cursor.ts';
import { parseJson } from './json-parse.ts';
import { differences } from './json-scalars.ts';

// The records of a stream nearly always have the same names in the same order. A template is the text of one record
// with its values cut out, compiled to a function that checks the text between values and reads the values. That takes
// under half the time of JSON.parse, which has to look each name up again.

const MAX_TEMPLATES = 4;
const MAX_VALUES = 64;
const MAX_TEMPLATE_LENGTH = 2048;
/** Compiling is not worth it for a small input, nor for a form that is rare. */
const LEARN_EVERY_MISSES = 256;
/** After this many misses more than hits, templates are left alone for a while. */
const GIVE_UP_AT = 1024;
const REST_RECORDS = 65_536;

/** A name with its colon, or a value that is not an object or array. */
const TOKEN = /"(?:[^"\\]|\\.)*"(\s*:)?|[-\d][-+.\w]*|true|false|null/g;

/** Reads the JSON records of one stream. A template gives exactly what `parse` would, or nothing. */
export class JsonReader {
  private readonly reader = new JsonCursor();
  private readonly templates: RecordReader[] = [];
  private readonly forms = new Set<string>();
  private bySchema: RecordReader | undefined;
  private misses = 0;
  private debt = 0;
  private resting = 0;

  constructor(private readonly schema?: PlainSchema) {}

  /** Undefined if no template fits. A plain schema is the first of them, and gives the record as it would leave it. */
  byTemplate(bytes: Buffer, start: number, end: number): unknown {
    if (this.resting > 0) {
      this.resting--;
      return undefined;
    }
    this.reader.use(bytes);
    const value = this.read(start, end);
    if (value !== undefined) {
      if (this.debt > 0) this.debt--;
      return value;
    }
    if (++this.debt === GIVE_UP_AT) {
      this.debt = 0;
      this.resting = REST_RECORDS;
    }
    return undefined;
  }

  /** Parses a record that no template read, and may learn its form. Throws the reason why the text is bad. */
  parse(text: string): unknown {
    const value = parseJson(text);
    if (++this.misses % LEARN_EVERY_MISSES === 0) this.learn(text);
    return value;
  }

  private read(start: number, end: number): unknown {
    const { schema, reader } = this;
    if (schema !== undefined) {
      this.bySchema ??= compileSchema(schema.type);
      const record = this.bySchema(reader, start, end);
      if (record !== undefined) {
        schema.checked = record;
        return record;
      }
    }
    for (const template of this.templates) {
      const value = template(reader, start, end);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  private learn(text: string): void {
    if (this.templates.length === MAX_TEMPLATES) return;
    const form = formOf(text);
    const name = form?.between.join('\0');
    if (form === undefined || name === undefined || this.forms.has(name)) return;
    this.forms.add(name);
    this.templates.push(compile(form));
  }
}

interface Form {
  /** The text before, between and after the values. */
  readonly between: string[];
  readonly isText: boolean[];
}

function formOf(text: string): Form | undefined {
  const form: Form = { between: [], isText: [] };
  let from = 0;
  for (const { 0: token, 1: colon, index } of text.matchAll(TOKEN)) {
    if (colon !== undefined) continue;
    if (form.isText.push(token.startsWith('"')) > MAX_VALUES) return undefined;
    form.between.push(text.slice(from, index));
    from = index + token.length;
  }
  form.between.push(text.slice(from));
  const fixed = form.between.join('');
  // Such text means the same as JSON and as JavaScript, so it can stand in the template's code as it is.
  const isPlain = /^[\t\n\r -[\]-~]*$/.test(fixed) && !fixed.includes('__proto__');
  return isPlain && fixed.length <= MAX_TEMPLATE_LENGTH && /^\s*[[{]/.test(fixed) ? form : undefined;
}

function compile({ between, isText }: Form): RecordReader {
  const steps = between.map((text, index) => {
    const check = `if (at + ${text.length} > end${differences(text)}) return undefined; at += ${text.length};`;
    if (index === isText.length) return check;
    const read = `const v${index} = reader.${isText[index] ? 'text' : 'number'}(at, end);`;
    return `${check} ${read} if (v${index} === undefined) return undefined; at = reader.at;`;
  });
  const literal = between.map((text, index) => (index === 0 ? text : `v${index - 1}${text}`)).join('');
  return new Function(
    `return (reader, at, end) => { const { view } = reader; ${steps.join('\n')} return at === end ? (${literal}) : undefined; }`,
  )();
}
