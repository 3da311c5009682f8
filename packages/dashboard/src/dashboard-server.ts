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
import { describeStandby, type Role } from '@sangam/protocol';
import { type AssetName, readAsset } from './assets.ts';
import { jobReply, type Shown } from './job-routes.ts';
import { clusterMetrics, serverMetrics } from './metrics/cluster.ts';
import { admitBrowser, hasFullAccess, type Tokens } from './sign-in.ts';
import { clusterPage } from './views.ts';

/** A process that is the job manager at some times, and stands by at others. */
export interface Candidate {
  leader(): Shown | undefined;
  role(): Role;
}

/** The job manager's HTTP port. Nothing on it changes anything. */
export function serveDashboard(shown: Shown, options: HttpOptions): Promise<HttpServer> {
  return serve(options, { admit: admitBrowser, get: routesOf(shown, options) });
}

/** The same for a process that may stand by. It then gives only its own metrics, and says who leads. */
export function serveCandidate(candidate: Candidate, options: Omit<HttpOptions, 'isReady'>): Promise<HttpServer> {
  const isReady = () => candidate.leader() !== undefined;
  const isStandingBy = () => candidate.role().reachesStorage;
  const get: Site['get'] = (path, request) => {
    const leader = candidate.leader();
    if (leader !== undefined) return routesOf(leader, options)(path, request);
    if (path === '/metrics') return exposition(serverMetrics(false));
    // A balancer may then give the next request to the leader.
    return text(503, `This job manager ${describeStandby(candidate.role())}.`, { connection: 'close' });
  };
  return serve({ ...options, isReady, isStandingBy }, { admit: admitBrowser, get });
}

function routesOf(shown: Shown, tokens: Tokens): Site['get'] {
  const { view, monitor } = shown;
  const asset = (name: AssetName, type: string) => async () => ({ status: 200, type, body: await readAsset(name) });
  const routes = new Map<string, () => Promise<Reply> | Reply>([
    ['/', asset('index.html', HTML)],
    ['/app.js', asset('app.js', 'text/javascript; charset=utf-8')],
    ['/app.css', asset('app.css', 'text/css; charset=utf-8')],
    ['/icon.svg', asset('icon.svg', 'image/svg+xml')],
    ['/api/cluster', () => json(clusterPage(view, monitor))],
    ['/metrics', () => exposition(clusterMetrics(view, monitor))],
  ]);
  return (path, request) => routes.get(path)?.() ?? jobReply(shown, path, request, hasFullAccess(request, tokens));
}
