import { once } from 'node:events';
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { text } from 'node:stream/consumers';
import { messageOf, SangamError } from '@sangam/base';
import { type JobManagerApi, sampleSchema } from '@sangam/protocol';
import { z } from 'zod';
import type { ClientFlags } from './options/flags.ts';
import { readTls } from './tls.ts';

const TIMEOUT_MS = 30_000;

const answerSchema = z.union([sampleSchema, z.object({ error: z.string() })]);

/** Takes samples through an HTTP port, which is all that `sangam run` opens. */
export function dashboardClient(base: URL, flags: ClientFlags): Pick<JobManagerApi, 'peek'> {
  const ca = readTls(flags)?.ca;
  const headers = flags.token ? { authorization: `Bearer ${flags.token}` } : {};

  async function get(url: URL): Promise<{ status: number | undefined; body: string }> {
    const options = { ca, headers, signal: AbortSignal.timeout(flags.timeout ?? TIMEOUT_MS) };
    try {
      const request = (url.protocol === 'https:' ? getHttps : getHttp)(url, options);
      const responses: IncomingMessage[] = await once(request, 'response');
      const [response] = responses;
      return { status: response?.statusCode, body: response ? await text(response) : '' };
    } catch (cause) {
      throw new SangamError('SANGAM_UNAVAILABLE', `Cannot reach the dashboard at ${base.origin}: ${messageOf(cause)}`);
    }
  }

  return {
    async peek(job, operator, { limit, waitMs, series }) {
      const query = new URLSearchParams({ job, operator, limit: String(limit), waitMs: String(waitMs) });
      if (series !== undefined) query.set('series', String(series));
      const { status, body } = await get(new URL(`api/sample?${query}`, base));
      const answer = answerSchema.safeParse(jsonOrNull(body)).data;
      if (answer === undefined) throw new SangamError('SANGAM_REFUSED', describeRefusal(base.origin, status, body));
      if ('error' in answer) throw new SangamError('SANGAM_REFUSED', answer.error);
      return answer;
    },
  };
}

function describeRefusal(origin: string, status: number | undefined, body: string): string {
  if (status === 401) {
    return `The token is missing or wrong for ${origin}. Set SANGAM_TOKEN to the value that it was started with.`;
  }
  if (status === 404 || status === 200)
    return `What answers at ${origin} is not Sangam, or is an earlier release of it.`;
  return `${origin} answered ${status}: ${body.trim().slice(0, 300)}`;
}

function jsonOrNull(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return null;
  }
}
