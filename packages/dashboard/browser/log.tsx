import { safeText } from '@sangam/base';
import type { LogEntry } from '@sangam/protocol';
import { useState } from 'preact/hooks';
import type { JobPage } from '../src/views.ts';
import { dateTime } from './format.ts';
import { Badge, Empty, Section } from './parts.tsx';
import { type Continuation, usePolled } from './polling.ts';

const KEPT_ENTRIES = 1000;

const NEWER_ENTRIES: Continuation<LogEntry[]> = {
  queryAfter: (entries) => `?after=${entries.at(-1)?.sequence ?? -1}`,
  merge: (entries, newer) => [...entries, ...newer].slice(-KEPT_ENTRIES),
};

export function Log({ job }: { job: JobPage }) {
  const { data: entries } = usePolled(`api/jobs/${job.id}/log`, NEWER_ENTRIES);
  const [search, setSearch] = useState('');
  const [isOnlyTrouble, setOnlyTrouble] = useState(false);
  const shown = (entries ?? [])
    .map((entry) => ({ ...entry, details: detailsOf(entry) }))
    .filter(({ level }) => !isOnlyTrouble || level === 'warn' || level === 'error')
    .filter(({ message, details }) => `${message} ${details}`.toLowerCase().includes(search.toLowerCase()))
    .reverse();
  return (
    <Section title="Log" aside="Newest first, in UTC">
      <div class="filters">
        <input
          type="search"
          aria-label="Search the log"
          placeholder="Search"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
        <label>
          <input
            type="checkbox"
            checked={isOnlyTrouble}
            onChange={({ currentTarget }) => setOnlyTrouble(currentTarget.checked)}
          />{' '}
          Only warnings and errors
        </label>
      </div>
      {shown.length === 0 ? (
        <Empty>
          {entries === undefined ? 'Loading…' : entries.length > 0 ? 'No entry matches.' : 'The log is empty.'}
        </Empty>
      ) : (
        <ol class="card lines">
          {shown.map(({ sequence, at, level, message, details }) => (
            <li key={sequence}>
              <span class="muted">{dateTime(at)}</span>
              <p>
                {level === 'warn' && <Badge kind="warning">warning</Badge>}
                {level === 'error' && <Badge kind="failed">error</Badge>}{' '}
                <span class="message">{safeText(message)}</span> <code class="muted">{safeText(details)}</code>
              </p>
            </li>
          ))}
        </ol>
      )}
    </Section>
  );
}

function detailsOf({ fields: { job, ...fields } }: LogEntry): string {
  return Object.entries(fields)
    .map(([name, value]) => `${name}=${JSON.stringify(value)}`)
    .join(' ');
}
