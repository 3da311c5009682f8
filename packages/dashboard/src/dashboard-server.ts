import type { Monitor } from '@sangam/diagnosis';
import { exposition, HTML, type HttpOptions, type HttpServer, json, type Reply, serve } from '@sangam/http';
import type { ClusterView } from '@sangam/protocol';
import { type AssetName, readAsset } from './assets.ts';
import { clusterMetrics } from './metrics/cluster.ts';
import { admitBrowser } from './sign-in.ts';
import { clusterPage, jobPage } from './views.ts';

export interface DashboardOptions extends HttpOptions {
  readonly view: ClusterView;
  readonly monitor: Monitor;
}

const JOB_ROUTE = '/api/jobs/';

/** The job manager's HTTP port. Nothing on it changes anything. */
export function serveDashboard(options: DashboardOptions): Promise<HttpServer> {
  const { view, monitor } = options;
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
  return serve(options, {
    admit: admitBrowser,
    get: (path) => (path.startsWith(JOB_ROUTE) ? jobReply(path) : routes.get(path)?.()),
  });
}
