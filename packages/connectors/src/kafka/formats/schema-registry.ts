import type { AvroOptions } from '@sangam/api';
import { messageOf, SangamError } from '@sangam/base';
import { z } from 'zod';
import { type RetryContext, retry } from '../../driver/retry.ts';
import { revealSecret } from '../../driver/secrets.ts';

const REQUEST_TIMEOUT_MS = 10_000;
const RETRY_TIMEOUT_MS = 60_000;
const MAX_REFERENCES = 100;
/** The registry's own codes for a missing subject, version and schema. Any other 404 means a wrong address. */
const NOT_FOUND = z.object({ error_code: z.literal([40401, 40402, 40403]) });

const entrySchema = z.object({
  id: z.int().optional(),
  schema: z.string(),
  schemaType: z.string().default('AVRO'),
  references: z.array(z.object({ subject: z.string(), version: z.int() })).default([]),
});

export interface RegisteredSchema {
  readonly id: number;
  readonly schemaType: string;
  /** The schemas that it refers to, each after those that it needs, and then itself. */
  readonly texts: readonly string[];
}

/** A client of the Confluent Schema Registry's HTTP interface. It retries through an outage of a minute. */
export class SchemaRegistry {
  constructor(
    private readonly options: AvroOptions,
    private readonly context: RetryContext,
  ) {}

  byId(id: number): Promise<RegisteredSchema | undefined> {
    return this.load(`schemas/ids/${id}`, id);
  }

  latest(subject: string): Promise<RegisteredSchema | undefined> {
    return this.load(`subjects/${encodeURIComponent(subject)}/versions/latest`);
  }

  /** Gives the schema's id. A registry that has the schema already gives the same id again. */
  async register(subject: string, schema: string): Promise<number> {
    const path = `subjects/${encodeURIComponent(subject)}/versions`;
    return this.parse(z.object({ id: z.int() }), await this.call(path, { schema }), path).id;
  }

  private async load(path: string, id?: number): Promise<RegisteredSchema | undefined> {
    const found = await this.call(path);
    if (found === undefined) return undefined;
    const entry = this.parse(entrySchema, found, path);
    const texts: string[] = [];
    const seen = new Set<string>();
    const gather = async ({ schema, references }: typeof entry): Promise<void> => {
      for (const { subject, version } of references) {
        const reference = `subjects/${encodeURIComponent(subject)}/versions/${version}`;
        if (seen.has(reference)) continue;
        if (seen.add(reference).size > MAX_REFERENCES) throw this.refusal(path, `over ${MAX_REFERENCES} references`);
        await gather(this.parse(entrySchema, await this.call(reference), reference));
      }
      texts.push(schema);
    };
    await gather(entry);
    return { id: this.parse(z.int(), id ?? entry.id, path), schemaType: entry.schemaType, texts };
  }

  /** Undefined when the registry has no such thing. */
  private call(path: string, body?: object): Promise<unknown> {
    return retry(this.context, RETRY_TIMEOUT_MS, async () => {
      const { status, text } = await this.request(path, body);
      const answer = parseOrUndefined(text);
      if (status < 300 && answer !== undefined) return answer;
      if (status === 404 && NOT_FOUND.safeParse(answer).success) return undefined;
      if (status >= 500 || status === 429 || status === 408) throw this.unreachable(`it answered ${status}`);
      const advice = status === 401 || status === 403 ? 'Check the auth option' : text.slice(0, 300);
      throw this.refusal(path, `status ${status}. ${advice}`);
    });
  }

  private async request(path: string, body: object | undefined): Promise<{ status: number; text: string }> {
    const { registry, auth } = this.options;
    const login = auth && Buffer.from(`${revealSecret(auth.username)}:${revealSecret(auth.password)}`);
    const giveUp = new AbortController();
    const abort = (): void => giveUp.abort();
    const cancel = this.context.clock.after(REQUEST_TIMEOUT_MS, abort);
    this.context.signal.addEventListener('abort', abort);
    try {
      const response = await fetch(`${registry.replace(/\/+$/, '')}/${path}`, {
        method: body === undefined ? 'GET' : 'POST',
        headers: {
          'content-type': 'application/vnd.schemaregistry.v1+json',
          ...(login && { authorization: `Basic ${login.toString('base64')}` }),
        },
        body: JSON.stringify(body),
        signal: giveUp.signal,
      });
      return { status: response.status, text: await response.text() };
    } catch (error) {
      throw this.unreachable(messageOf((error instanceof Error && error.cause) || error));
    } finally {
      cancel();
      this.context.signal.removeEventListener('abort', abort);
    }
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

  private unreachable(reason: string): SangamError {
    const { registry } = this.options;
    return new SangamError('SANGAM_UNAVAILABLE', `Cannot reach the schema registry at ${registry}: ${reason}.`);
  }
}

function parseOrUndefined(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
