// A job whose input ends could be over before a callback gets to use its context, and so would never be caught at that.
// Hooks on promises would tell for certain that one is on its way, but would slow down the whole process.
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobNode } from '@sangam/api';
import type { Calls } from '@sangam/operators';

/** By the real clock, on which callbacks come also under `testJob`. */
const GRACE_MS = 3000;

const STARTS_WORK = /\.then\(|\b(?:await|setTimeout|setImmediate|nextTick|queueMicrotask)\b/;
const GIVES_RESULT = /\.(?:emit|output)\(/;

export interface CalledNode {
  readonly node: JobNode;
  readonly calls: Calls;
}

/** The text of each of its functions, from where that first starts work. */
function textsOfWork({ operation }: JobNode): string[] {
  if (!('functions' in operation)) return [];
  const { record, left, right, broadcast, onTimer } = operation.functions;
  return [record, left, right, broadcast, onTimer].map(String).flatMap((text) => {
    const at = text.search(STARTS_WORK);
    return at === -1 ? [] : [text.slice(at)];
  });
}

function mayUseContextLater({ node, calls }: CalledNode): boolean {
  if (!calls.hasCalled) return false;
  const texts = textsOfWork(node);
  return calls.isSilent ? calls.hasStartedWork || texts.length > 0 : texts.some((text) => GIVES_RESULT.test(text));
}

/** Gives the callbacks of suspect functions the time to come, and so to fail the job. */
export async function awaitUnfinishedWork(nodes: readonly CalledNode[], signal: AbortSignal): Promise<void> {
  const suspects = nodes.filter(mayUseContextLater);
  if (suspects.length === 0) return;
  // It rejects only when the task is closed.
  await sleep(GRACE_MS, undefined, { signal }).catch(() => {});
  if (signal.aborted) return;
  for (const { node, calls } of suspects) {
    if (!calls.isSilent || textsOfWork(node).length === 0) continue;
    calls.warnOnce(
      'unfinished',
      'has emitted nothing by the end of its input, and seems to start work that ends after its call. The job does ' +
        'not wait for that, and a context is valid only during the call. Use mapAsync.',
    );
  }
}
