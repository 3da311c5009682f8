export const TABS = ['overview', 'checkpoints', 'log', 'settings'] as const;
export type Tab = (typeof TABS)[number];

export interface JobRoute {
  readonly job: string;
  readonly tab: Tab;
  readonly operator: string | null;
}

/** Null for the cluster's page. */
export function routeOf(hash: string): JobRoute | null {
  const [, job, part, query] = /^#\/jobs\/([\w%-][\w%.-]*)(?:\/(\w+))?(?:\?(.*))?$/.exec(hash) ?? [];
  if (job === undefined) return null;
  const tab = TABS.find((name) => name === part) ?? 'overview';
  return { job, tab, operator: new URLSearchParams(query).get('operator') };
}

export function jobLink(job: string, tab: Tab = 'overview'): string {
  return `#/jobs/${encodeURIComponent(job)}${tab === 'overview' ? '' : `/${tab}`}`;
}

export function operatorLink(job: string, operator: string): string {
  return `${jobLink(job)}?${new URLSearchParams({ operator })}`;
}
