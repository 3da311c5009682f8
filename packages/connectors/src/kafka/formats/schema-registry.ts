import type { RegistryOptions, SchemaReference } from '@sangam/api';
import { SangamError } from '@sangam/base';
import { z } from 'zod';
import { type RetryContext, retry } from '../../driver/retry.ts';
import { type Answer, askRegistry, unreachable } from './registry-http.ts';

const RETRY_TIMEOUT_MS = 60_000;
const MAX_REFERENCES = 100;
/** The registry's own codes for a missing subject, version and schema. Any other 404 means a wrong address. */
const NOT_FOUND = z.object({ error_code: z.literal([40401, 40402, 40403]) });
/** The registry's code for a subject that is in read-only mode. */
const READ_ONLY = z.object({ error_code: z.literal(42205) });

const idSchema = z.object({ id: z.int() });
const entrySchema = z.object({
  id: z.int().optional(),
  schema: z.string(),
  schemaType: z.string().default('AVRO'),
  references: z.array(z.object({ name: z.string().default(''), subject: z.string(), version: z.int() })).nullish(),
});

export type SchemaType = 'AVRO' | 'PROTOBUF' | 'JSON';

export interface SchemaTexts {
  readonly text: string;
  /** The schemas that it refers to, each after those that it needs. */
  readonly imports: readonly { readonly name: string; readonly text: string }[];
}

export interface RegisteredSchema extends SchemaTexts {
  readonly id: number;
  readonly schemaType: string;
}

/** A client of the Confluent Schema Registry's HTTP interface. It retries through an outage of a minute. */
export class SchemaRegistry {
  constructor(
    private readonly options: RegistryOptions,
    private readonly context: RetryContext,
  ) {}

  byId(id: number): Promise<RegisteredSchema | undefined> {
    return this.load(`schemas/ids/${id}`, id);
  }

  latest(subject: string): Promise<RegisteredSchema | undefined> {
    return this.load(`${pathOf(subject)}/versions/latest`);
  }

  /** The format's own schema, with those that its `references` option names. */
  async withImports(text: string): Promise<SchemaTexts> {
    return { text, imports: await this.importsOf(this.options.references ?? []) };
  }

  /** Registers the format's own schema or, where that is not allowed, finds it. Either way it gives the schema's id. */
  async idOf(subject: string, schemaType: SchemaType, schema: string): Promise<number> {
    const { registry, references, register = true } = this.options;
    // Registries from before there were other types know only this form.
    const body = { schema, references, ...(schemaType !== 'AVRO' && { schemaType }) };
    const path = pathOf(subject);
    let obstacle = 'register is false';
    if (register) {
      const answer = await this.ask(`${path}/versions`, body);
      const isForbidden = [401, 403, 405].includes(answer.status) || READ_ONLY.safeParse(jsonOf(answer)).success;
      if (!isForbidden) return this.parse(idSchema, this.contentOf(answer, `${path}/versions`), path).id;
      obstacle = `it does not let this job register one (status ${answer.status})`;
    }
    // A schema that was registered from other text, or with normalizing, is found only in its normal form.
    const found = (await this.call(path, body)) ?? (await this.call(`${path}?normalize=true`, body));
    if (found !== undefined) return this.parse(idSchema, found, path).id;
    throw new SangamError(
      'SANGAM_CONNECTOR',
      `The schema registry at ${registry} does not have this schema under ${subject}, and ${obstacle}. ` +
        "Have it registered, or leave the schema out to write by the subject's latest.",
    );
  }

  private async load(path: string, id?: number): Promise<RegisteredSchema | undefined> {
    const found = await this.call(path);
    if (found === undefined) return undefined;
    const { schema: text, schemaType, references, ...entry } = this.parse(entrySchema, found, path);
    const imports = await this.importsOf(references ?? []);
    return { id: this.parse(z.int(), id ?? entry.id, path), schemaType, text, imports };
  }

  private async importsOf(
    references: readonly SchemaReference[],
    seen = new Set<string>(),
  ): Promise<SchemaTexts['imports']> {
    const imports: SchemaTexts['imports'][number][] = [];
    for (const { name, subject, version } of references) {
      const path = `${pathOf(subject)}/versions/${version}`;
      if (seen.has(`${path} ${name}`)) continue;
      if (seen.add(`${path} ${name}`).size > MAX_REFERENCES)
        throw this.refusal(path, `over ${MAX_REFERENCES} references`);
      // Old messages outlive the versions that they refer to.
      const found = (await this.call(path)) ?? (await this.call(`${path}?deleted=true`));
      if (found === undefined) throw this.refusal(path, `nothing, though a schema refers to it as ${name}`);
      const entry = this.parse(entrySchema, found, path);
      imports.push(...(await this.importsOf(entry.references ?? [], seen)), { name, text: entry.schema });
    }
    return imports;
  }

  private async call(path: string, body?: object): Promise<unknown> {
    return this.contentOf(await this.ask(path, body), path);
  }

  private ask(path: string, body: object | undefined): Promise<Answer> {
    return retry(this.context, RETRY_TIMEOUT_MS, async () => {
      const answer = await askRegistry(this.options, this.context, path, body);
      const { status } = answer;
      if (status >= 500 || status === 429 || status === 408) throw unreachable(this.options, `it answered ${status}`);
      return answer;
    });
  }

  /** Undefined when the registry has no such thing. */
  private contentOf(answer: Answer, path: string): unknown {
    const { status, text } = answer;
    const content = jsonOf(answer);
    if (status < 300 && content !== undefined) return content;
    if (status === 404 && NOT_FOUND.safeParse(content).success) return undefined;
    const advice = status === 401 || status === 403 ? 'Check the auth option' : text.slice(0, 300);
    throw this.refusal(path, `status ${status}. ${advice}`);
  }

  private parse<T>(schema: z.ZodType<T>, answer: unknown, path: string): T {
    const result = schema.safeParse(answer);
    if (result.success) return result.data;
    throw this.refusal(path, 'something that is not a schema');
  }

  private refusal(path: string, answer: string): SangamError {
    const { registry } = this.options;
    return new SangamError('SANGAM_CONNECTOR', `The schema registry at ${registry} answered /${path} with ${answer}.`);
  }
}

function pathOf(subject: string): string {
  return `subjects/${encodeURIComponent(subject)}`;
}

function jsonOf({ text }: Answer): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
