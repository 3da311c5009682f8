import { counted, safeText } from '@sangam/base';
import type { GraphNode } from '@sangam/plan';
import type { Sample, SampledRecord } from '@sangam/protocol';
import { useEffect, useState } from 'preact/hooks';
import type { JobPage } from '../src/views.ts';
import { dateTime } from './format.ts';
import { Badge, Empty, Section } from './parts.tsx';

const WANTED = 10;
const WAIT_MS = 2000;
const PAUSE_MS = 2000;

interface Taken extends Sample {
  readonly waitedMs: number;
  readonly problem: { readonly message: string; readonly needsToken: boolean } | null;
}

const NOTHING: Taken = { records: [], unanswered: [], waitedMs: 0, problem: null };

/** Listens until it has a few records, and then keeps them still to be read. */
export function SampleOf({ job, node }: { job: JobPage; node: GraphNode }) {
  const [round, setRound] = useState(0);
  const isRunning = job.state === 'running';
  const { records, unanswered, waitedMs, problem } = useSample(job.id, node.id, isRunning, round);
  const isListening = isRunning && records.length < WANTED && !problem?.needsToken;
  const what = node.operation.kind === 'sink' ? 'takes' : 'gives';
  return (
    <Section
      title="Sample"
      aside={
        isListening ? `Listening to what it ${what}…` : records.length > 0 ? counted(records.length, 'record') : ''
      }
      action={
        isRunning &&
        records.length > 0 && (
          <button type="button" onClick={() => setRound(round + 1)}>
            Sample again
          </button>
        )
      }
    >
      {records.length > 0 ? (
        <ol class="card lines">
          {records.map((record, index) => (
            <Line key={`${round} ${index}`} record={record} />
          ))}
        </ol>
      ) : (
        <Empty>
          {!isRunning ? (
            'The job is not running, so it has no records to show.'
          ) : problem ? (
            <>
              {problem.message} {problem.needsToken && <a href={`sign-in${location.hash}`}>Sign in with it.</a>}
            </>
          ) : unanswered.length > 0 ? (
            `No answer came from subtask ${unanswered.join(', ')}. It is stuck in a function, or has stopped.`
          ) : waitedMs > 0 ? (
            `No record has come in ${Math.round(waitedMs / 1000)} s. The next one will be shown here.`
          ) : (
            'Waiting for records…'
          )}
        </Empty>
      )}
    </Section>
  );
}

function Line({ record: { subtask, output, timestamp, text, isTruncated } }: { record: SampledRecord }) {
  return (
    <li>
      <span class="muted">
        #{subtask} {timestamp !== null && dateTime(timestamp)}
      </span>
      <div>
        {output !== 'main' && <Badge kind="warning">{safeText(output.replace('side:', ''))}</Badge>}{' '}
        <code>{safeText(text)}</code> {isTruncated && <Badge kind="plain">truncated</Badge>}
      </div>
    </li>
  );
}

function useSample(job: string, operator: string, isRunning: boolean, round: number): Taken {
  const [shown, setShown] = useState(NOTHING);
  useEffect(() => {
    if (!isRunning) return undefined;
    const leaving = new AbortController();
    const listen = async (): Promise<void> => {
      const call = { job, operator, series: String(Math.ceil(Math.random() * 2 ** 47) || 1) };
      let taken = NOTHING;
      setShown(taken);
      while (taken.records.length < WANTED && !taken.problem?.needsToken) {
        const paused = new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
        if (!document.hidden) taken = await addTo(taken, call, leaving.signal);
        if (leaving.signal.aborted) return;
        setShown(taken);
        await paused;
      }
    };
    void listen();
    return () => leaving.abort();
  }, [job, operator, isRunning, round]);
  return shown;
}

async function addTo(
  taken: Taken,
  call: Record<'job' | 'operator' | 'series', string>,
  signal: AbortSignal,
): Promise<Taken> {
  const limit = String(WANTED - taken.records.length);
  try {
    const query = new URLSearchParams({ ...call, limit, waitMs: String(WAIT_MS) });
    const response = await fetch(`api/sample?${query}`, { signal });
    const answer: Sample | { error: string } = await response.json();
    if ('error' in answer) return { ...taken, problem: { message: answer.error, needsToken: response.status === 403 } };
    const records = [...taken.records, ...answer.records];
    return { records, unanswered: answer.unanswered, waitedMs: taken.waitedMs + WAIT_MS, problem: null };
  } catch {
    return { ...taken, problem: { message: 'The job manager does not answer.', needsToken: false } };
  }
}
