import type { IncomingMessage } from 'node:http';
import { isSangamError } from '@sangam/base';
import type { Monitor } from '@sangam/diagnosis';
import { json, type Reply } from '@sangam/http';
import type { ClusterView, JobManagerApi, JobSettings, PeekOptions, Sample } from '@sangam/protocol';
import { jobPage, settingsPage } from './views.ts';

/** What the dashboard shows of a job manager. */
export interface Shown extends Pick<JobManagerApi, 'logs'> {
  readonly view: ClusterView;
  readonly monitor: Monitor;
  settingsOf(job: string): JobSettings;
  peek(job: string, operator: string, options: PeekOptions, abandoned: AbortSignal): Promise<Sample>;
}

const JOB_ROUTE = /^\/api\/jobs\/([^/]*)(?:\/(log|settings))?$/;
const REFUSALS = new Map([
  ['SANGAM_USAGE', 400],
  ['SANGAM_LIMIT', 429],
  ['SANGAM_UNAVAILABLE', 503],
]);

/** Undefined for another path. `hasFullAccess` is false for a holder of the read-only token. */
export function jobReply(
  shown: Shown,
  path: string,
  request: IncomingMessage,
  hasFullAccess: boolean,
): Promise<Reply> | Reply | undefined {
  const query = new URLSearchParams(request.url?.slice(path.length));
  if (path === '/api/sample') {
    if (hasFullAccess) return sampleReply(shown, query, request);
    return json({ error: 'The read-only token does not show records. That takes SANGAM_TOKEN.' }, 403);
  }
  const [, id, part] = JOB_ROUTE.exec(path) ?? [];
  if (id === undefined) return undefined;
  const job = shown.view.jobs().find((job) => encodeURIComponent(job.id) === id);
  if (job === undefined) return json({ error: 'There is no job with this id.' }, 404);
  if (part === 'log') return shown.logs(job.id, Number(query.get('after') ?? -1)).then(json);
  if (part === 'settings') return json(settingsPage(shown.settingsOf(job.id), hasFullAccess));
  return json(jobPage(job, shown.monitor, query.get('operator')));
}

/** Ids are in the query, where a proxy leaves their slashes and dots alone. */
async function sampleReply(shown: Shown, query: URLSearchParams, { socket }: IncomingMessage): Promise<Reply> {
  const options = {
    limit: Number(query.get('limit') ?? 10),
    waitMs: Number(query.get('waitMs') ?? 2000),
    series: query.has('series') ? Number(query.get('series')) : undefined,
  };
  const leaving = new AbortController();
  const leave = (): void => leaving.abort();
  socket.once('close', leave);
  try {
    return json(await shown.peek(query.get('job') ?? '', query.get('operator') ?? '', options, leaving.signal));
  } catch (error) {
    if (!isSangamError(error)) throw error;
    return json({ error: error.message }, REFUSALS.get(error.code) ?? 409);
  } finally {
    socket.off('close', leave);
  }
}
