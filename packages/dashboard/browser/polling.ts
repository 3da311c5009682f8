import { useEffect, useState } from 'preact/hooks';

const INTERVAL_MS = 2000;
const TIMEOUT_MS = 8000;

export interface Polled<T> {
  readonly state: 'loading' | 'live' | 'missing' | 'disconnected' | 'signed-out';
  /** The last answer, which stays on show while the job manager is out of reach. */
  readonly data?: T | undefined;
}

/** For a route that can give only what is new. */
export interface Continuation<T> {
  queryAfter(known: T): string;
  merge(known: T, added: T): T;
}

/** Keeps asking for a route while the page is in view. */
export function usePolled<T>(route: string, continuation?: Continuation<T>): Polled<T> {
  const [polled, setPolled] = useState<Polled<T>>({ state: 'loading' });
  useEffect(() => {
    let timer: number | undefined;
    let isCurrent = true;
    let known: T | undefined;
    const poll = async (isFirst: boolean): Promise<void> => {
      const query = (known && continuation?.queryAfter(known)) ?? '';
      const next = isFirst || !document.hidden ? await ask<T>(route + query) : undefined;
      if (!isCurrent) return;
      if (next?.data) known = (known && continuation?.merge(known, next.data)) ?? next.data;
      if (next) setPolled(next.state === 'missing' ? next : { state: next.state, data: known });
      timer = window.setTimeout(() => poll(false), INTERVAL_MS);
    };
    poll(true);
    return () => {
      isCurrent = false;
      window.clearTimeout(timer);
    };
  }, [route]);
  return polled;
}

async function ask<T>(route: string): Promise<Polled<T>> {
  try {
    const response = await fetch(route, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (response.ok) return { state: 'live', data: await response.json() };
    if (response.status === 401) return { state: 'signed-out' };
    return { state: response.status === 404 ? 'missing' : 'disconnected' };
  } catch {
    return { state: 'disconnected' };
  }
}
