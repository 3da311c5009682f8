import type { Monitor } from '@sangam/diagnosis';
import {
  exposition,
  HTML,
  type HttpOptions,
  type HttpServer,
  json,
  type Reply,
  type Site,
  serve,
  text,
} from '@sangam/http';
import { type ClusterView, describeStandby, type Role } from '@sangam/protocol';
import { type AssetName, readAsset } from './assets.ts';
import { clusterMetrics, serverMetrics } from './metrics/cluster.ts';
import { admitBrowser } from './sign-in.ts';
import { clusterPage, jobPage } from './views.ts';

/** What the dashboard shows of a job manager. */
export interface Shown {
  readonly view: ClusterView;
  readonly monitor: Monitor;
}

export type DashboardOptions = HttpOptions & Shown;

/** A process that is the job manager at some times, and stands by at others. */
export interface Candidate {
  leader(): Shown | undefined;
  role(): Role;
}

const JOB_ROUTE = '/api/jobs/';

/** The job manager's HTTP port. Nothing on it changes anything. */
export function serveDashboard(options: DashboardOptions): Promise<HttpServer> {
  return serve(options, { admit: admitBrowser, get: routesOf(options) });
}

/** The same for a process that may stand by. It then gives only its own metrics, and says who leads. */
export function serveCandidate(candidate: Candidate, options: Omit<HttpOptions, 'isReady'>): Promise<HttpServer> {
  const isReady = () => candidate.leader() !== undefined;
  const isStandingBy = () => candidate.role().reachesStorage;
  const get: Site['get'] = (path) => {
    const leader = candidate.leader();
    if (leader !== undefined) return routesOf(leader)(path);
    if (path === '/metrics') return exposition(serverMetrics(false));
    // A balancer may then give the next request to the leader.
    return text(503, `This job manager ${describeStandby(candidate.role())}.`, { connection: 'close' });
  };
  return serve({ ...options, isReady, isStandingBy }, { admit: admitBrowser, get });
}

function routesOf({ view, monitor }: Shown): Site['get'] {
  const asset = (name: AssetName, type: string) => async () => ({ status: 200, type, body: await readAsset(name) });
  const routes = new Map<string, () => Promise<Reply> | Reply>([
    ['/', asset('index.html', HTML)],
    ['/app.js', asset('app.js', 'text/javascript; charset=utf-8')],
    ['/app.css', asset('app.css', 'text/css; charset=utf-8')],
    ['/icon.svg', asset('icon.svg', 'image/svg+xml')],
    ['/api/cluster', () => json(clusterPage(view, monitor))],
    ['/metrics', () => exposition(clusterMetrics(view, monitor))],
  ]);
  const jobReply = (path: string): Reply => {
    const job = view.jobs().find(({ id }) => path === JOB_ROUTE + encodeURIComponent(id));
    return job ? json(jobPage(job, monitor)) : json({ error: 'There is no job with this id.' }, 404);
  };
  return (path) => (path.startsWith(JOB_ROUTE) ? jobReply(path) : routes.get(path)?.());
}
