import { type ComponentChildren, render } from 'preact';
import { useEffect } from 'preact/hooks';
import type { ClusterPage, JobPage } from '../src/views.ts';
import { Cluster } from './cluster.tsx';
import { timeOfDay } from './format.ts';
import { Job } from './job.tsx';
import { Empty } from './parts.tsx';
import { usePolled } from './polling.ts';
import { routeOf } from './routes.ts';

interface PageProps<T> {
  route: string;
  titleOf?(data: T): string;
  show(data: T): ComponentChildren;
}

function Page<T extends { now: number }>({ route, titleOf, show }: PageProps<T>) {
  const { state, data } = usePolled<T>(route);
  const title = data && titleOf?.(data);
  useEffect(() => {
    document.title = title ? `${title} · Sangam` : 'Sangam';
  }, [title]);
  const isStale = state === 'disconnected' || state === 'signed-out';
  return (
    <>
      <header class="top">
        <a class="brand" href="#/">
          <img src="icon.svg" alt="" width="24" height="24" />
          Sangam
        </a>
        {title && <span class="crumb">{title}</span>}
        <span class={`connection ${state}`}>{isStale ? 'Disconnected' : data ? `${timeOfDay(data.now)} UTC` : ''}</span>
      </header>
      {isStale && (
        <p class="banner" role="alert">
          {state === 'signed-out' ? <a href="./">Sign in again.</a> : 'The job manager does not answer. Trying again.'}
          {data && ` The figures below are from ${timeOfDay(data.now)} UTC.`}
        </p>
      )}
      <main class={isStale ? 'stale' : ''}>
        {data && show(data)}
        {state === 'loading' && <Empty>Loading…</Empty>}
        {state === 'missing' && (
          <Empty>
            The job manager knows no job with this id. <a href="#/">See all jobs.</a>
          </Empty>
        )}
      </main>
    </>
  );
}

function showPage(): void {
  const route = routeOf(location.hash);
  if (route === null) {
    render(
      <Page<ClusterPage> key="/" route="api/cluster" show={(cluster) => <Cluster {...cluster} />} />,
      document.body,
    );
    return;
  }
  const { job: id, operator } = route;
  const api = `api/jobs/${id}${operator === null ? '' : `?${new URLSearchParams({ operator })}`}`;
  render(
    <Page<JobPage> key={api} route={api} titleOf={(job) => job.name} show={(job) => <Job job={job} route={route} />} />,
    document.body,
  );
}

document.body.replaceChildren();
window.addEventListener('hashchange', () => {
  showPage();
  window.scrollTo(0, 0);
});
showPage();
