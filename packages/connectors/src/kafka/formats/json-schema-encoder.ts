import type { JsonSchemaFormat } from '@sangam/api';
import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import { Ajv2019 } from 'ajv/dist/2019.js';
import { Ajv2020 } from 'ajv/dist/2020.js';
import Ajv04 from 'ajv-draft-04';
import type { RetryContext } from '../../driver/retry.ts';
import { stringifyJson } from '../../formats/json-stringify.ts';
import type { Encoder } from './codec.ts';
import { framedEncoder, schemaTextOf } from './framed-codec.ts';
import type { SchemaTexts } from './schema-registry.ts';

/** Registered schemas carry keywords of their own, such as `connect.type`, and patterns that were written for Java. */
const LENIENT = { strict: false, validateSchema: false, validateFormats: false, logger: false } as const;

export function jsonSchemaEncoder(format: JsonSchemaFormat, subject: string, context: RetryContext): Promise<Encoder> {
  const text = schemaTextOf(format.schema);
  return framedEncoder(format, { schemaType: 'JSON', text, defaultSubject: subject, writerOf }, context);
}

function writerOf(schema: SchemaTexts): (record: unknown) => Uint8Array[] {
  const validate = compile(schema);
  return (record) => {
    const json = stringifyJson(record);
    // What readers will see is checked, in which a Date is a string.
    if (validate(JSON.parse(json))) return [Buffer.from(json)];
    throw new Error(`it does not fit the JSON Schema: ${validate.errors?.slice(0, 3).map(describe).join('; ')}`);
  };
}

function compile({ text, imports }: SchemaTexts): ValidateFunction {
  const schema = JSON.parse(text);
  const ajv = new (validatorFor(String(schema.$schema)))({ ...LENIENT, code: { regExp: PATTERNS } });
  for (const imported of imports) {
    // A relative `$ref` is resolved against the id of the schema that holds it.
    const base = schema.$id ?? schema.id;
    const resolved = URL.canParse(imported.name, base) ? new URL(imported.name, base).href : imported.name;
    const parsed = JSON.parse(imported.text);
    for (const key of new Set([imported.name, resolved]))
      if (!ajv.refs[key] && !ajv.schemas[key]) ajv.addSchema(parsed, key);
  }
  return ajv.compile(schema);
}

/** Unicode mode refuses escapes such as `\-` and `\_`, which Java takes. */
const PATTERNS = Object.assign(
  (pattern: string, flags: string): RegExp => {
    try {
      return new RegExp(pattern, flags);
    } catch {
      return new RegExp(pattern);
    }
  },
  { code: 'new RegExp' },
);

function validatorFor(draft: string) {
  if (draft.includes('2020-12')) return Ajv2020;
  if (draft.includes('2019-09')) return Ajv2019;
  return draft.includes('draft-04') ? Ajv04 : Ajv;
}

function describe({ instancePath, message, params }: ErrorObject): string {
  const extra = 'additionalProperty' in params ? `, such as '${params.additionalProperty}'` : '';
  return `${instancePath.slice(1).replaceAll('/', '.') || 'the record'} ${message}${extra}`;
}
