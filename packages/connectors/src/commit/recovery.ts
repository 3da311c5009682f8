import { outOfRange, SangamError } from '@sangam/base';
import { allFinished, retry } from '../driver/retry.ts';
import type { SinkRecovery } from '../driver/sink-driver.ts';
import { type CommitContext, SINK_RETRY_TIMEOUT_MS } from './commit-context.ts';
import { formerLogsOf, type LogState, logsOf } from './log-state.ts';
import { endOf, LOG_START, parseMarker } from './marker.ts';
import { type MarkerMatch, OutputLog } from './output-log.ts';
import { type LogFamily, logId } from './transactions.ts';

interface RestoredLog extends LogState {
  /** Whether it has never had a marker, as far as the checkpoint knows. */
  readonly isNew?: boolean;
  /** How many of its chunks are known to be in the target. */
  readonly alreadyCommitted?: number;
}

/**
 * Commits what the restored checkpoint left unconfirmed, and gives the logs to go on with and those left, all confirmed.
 * `next` is the family to write to from now on, and undefined for an at-least-once sink.
 */
export async function recoverLogs(
  context: CommitContext,
  recovery: SinkRecovery,
  next: LogFamily | undefined,
): Promise<{ logs: LogState[]; former: LogState[] | undefined }> {
  const states = recovery.restored?.states ?? [];
  let logs: RestoredLog[] = logsOf(states, context.sinkName, context.sink.dialect);
  let former = formerLogsOf(states, context.sinkName, context.sink.dialect) ?? (logs.length > 0 ? [] : undefined);
  let family = logs[0]?.family;
  const isReplay = recovery.lineage !== recovery.restored?.lineage;
  if (isReplay) former = [];

  if (family !== undefined && (isReplay || !isSameFamily(family, next))) {
    const committed = await countCommitted(context, family, logs);
    const owesOutput = logs.some(({ pending }, at) => (committed[at] ?? outOfRange()) < pending.length);
    // Output that goes elsewhere cannot repeat what the old target holds, so a job that still writes there is left be.
    if (family.target !== next?.target && !owesOutput) {
      if (!isReplay) former?.push(...logs.map(asCommitted));
      logs = [];
    } else if (isReplay) {
      // The old logs may have moved on, or lost their markers. What they may lack is sent under the new lineage.
      const adopted = context.sink.familyOf(family.target, recovery.lineage);
      const fresh = { family: adopted, confirmed: LOG_START, author: context.jobId, isNew: true };
      logs = logs.map((log, at) => ({ ...log, ...fresh, alreadyCommitted: committed[at] ?? outOfRange() }));
      family = adopted;
    }
    if (logs.length > 0 && !isSameFamily(family, next)) {
      const finished = await takeOver(context, recovery, family, logs, 0);
      former?.push(...finished);
      logs = [];
    }
  }
  if (next === undefined) return { logs: [], former };

  if (logs.length === 0) {
    const known = former?.filter((log) => isSameFamily(log.family, next)) ?? (await adoptMarkers(context, next));
    // They owe nothing, so it does no harm if their markers have gone in the meantime.
    logs = known.map((log) => ({ ...log, author: context.jobId, isNew: true }));
  }
  return {
    logs: await takeOver(context, recovery, next, logs, recovery.parallelism),
    former: former?.filter((log) => !isSameFamily(log.family, next)) ?? [],
  };
}

function asCommitted({ family, index, confirmed, author, pending }: LogState): LogState {
  const end = pending.length === 0 ? confirmed : { job: author, chunks: confirmed.chunks + pending.length };
  return { family, index, confirmed: end, author, pending: [] };
}

/** For a sink that the first release made at-least-once: only the markers still know where its logs ended. */
async function adoptMarkers(context: CommitContext, family: LogFamily): Promise<LogState[]> {
  const { transactions, dialect } = context.sink;
  const markers = await retry(context, SINK_RETRY_TIMEOUT_MS, () => transactions.readMarkers(family));
  const logs = [...markers].map(([index, text]) => {
    const confirmed = endOf(parseMarker(text, logId(family, index), dialect));
    return { family, index, confirmed, author: context.jobId, pending: [] };
  });
  if (logs.some(({ confirmed }) => confirmed.chunks > 0)) {
    context.log.warn(
      { sink: context.sinkName },
      `The sink '${context.sinkName}' is exactly-once again, and takes its output in the ${dialect.targetNoun} ` +
        `${family.target} to be older than this state. If another job has gone on from this state, rows will repeat.`,
    );
  }
  return logs;
}

function isSameFamily(a: LogFamily, b: LogFamily | undefined): boolean {
  return a.name === b?.name && a.markerStore === b.markerStore;
}

/** For each log, how many of its pending chunks are surely committed. It disturbs no writer. */
async function countCommitted(context: CommitContext, family: LogFamily, logs: readonly LogState[]): Promise<number[]> {
  const { transactions, dialect } = context.sink;
  const markers = await retry(context, SINK_RETRY_TIMEOUT_MS, () => transactions.readMarkers(family));
  return logs.map(({ index, author, confirmed, pending }) => {
    const marker = parseMarker(markers.get(index), logId(family, index), dialect);
    const reached = marker?.history.find(({ job }) => job === author);
    return Math.max(0, Math.min(pending.length, (reached?.chunks ?? 0) - confirmed.chunks));
  });
}

/**
 * Fences every log of the family, checks that none has gone past the checkpoint, claims them all, and only then
 * commits. So of two jobs that start from one state, the first to commit new output shuts the other out.
 */
function takeOver(
  context: CommitContext,
  recovery: SinkRecovery,
  family: LogFamily,
  restored: readonly RestoredLog[],
  parallelism: number,
): Promise<LogState[]> {
  const { jobId } = context;
  const { transactions } = context.sink;
  const logAt = (index: number) => {
    const unused: RestoredLog = { family, index, confirmed: LOG_START, author: jobId, pending: [], isNew: true };
    const { isNew = false, alreadyCommitted = 0, ...state } = restored.find((log) => log.index === index) ?? unused;
    return { log: new OutputLog(context, state), isNew, alreadyCommitted };
  };

  // After an uncertain outcome it all starts over, since another job may have come in between.
  return retry(context, SINK_RETRY_TIMEOUT_MS, async (progressed) => {
    // A restore that is going to be refused must not fence the job that is running.
    for (const [index, text] of await transactions.readMarkers(family)) {
      const { log } = logAt(index);
      if (log.match(log.parse(text)) === 'ahead') throw refusal(context, recovery, log, 'ahead');
    }

    // Log 0 is fenced first and claimed last. So whoever claims it has seen all the logs of the job that did before.
    const first = await transactions.fence(family, 0);
    const indexes = [...(await transactions.readMarkers(family)).keys(), ...restored.map(({ index }) => index)];
    const length = Math.max(parallelism, ...indexes.map((index) => index + 1));
    const transactors = await allFinished(
      Array.from({ length }, async (_, index) => (index === 0 ? first : transactions.fence(family, index))),
    );
    const markers = await transactions.readMarkers(family);

    const logs = transactors.map((transactor, index) => {
      const { log, isNew, alreadyCommitted } = logAt(index);
      const marker = log.parse(markers.get(index));
      const match = log.match(marker);
      if (typeof match !== 'number' && !(match === 'missing' && isNew)) {
        throw refusal(context, recovery, log, match);
      }
      log.resume(transactor, markers.get(index));
      return { log, alreadyCommitted, isOwned: marker?.owner === jobId };
    });
    if (!logs.every(({ isOwned }) => isOwned)) {
      await allFinished(logs.slice(1).map(({ log }) => log.claim()));
      await (logs[0] ?? outOfRange()).log.claim();
    }

    const { partitions } = await context.sink.prepareTarget(family.target);
    for (const { log, alreadyCommitted } of logs)
      await log.sendUpTo(log.length, progressed, { alreadyCommitted, partitions });
    return logs.map(({ log }) => ({ ...log.state, author: jobId }));
  });
}

function refusal(
  { sinkName }: CommitContext,
  { fromSavepoint }: SinkRecovery,
  { id, family, dialect }: OutputLog,
  match: Exclude<MarkerMatch, number>,
): SangamError {
  const { targetNoun, serverNoun } = dialect;
  const start = fromSavepoint ? 'savepoint' : 'checkpoint';
  const replay = fromSavepoint ? 'pass --allow-replay' : 'start a job --from this checkpoint with --allow-replay';
  if (match === 'ahead') {
    return new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `The ${targetNoun} ${family.target} holds output of the sink '${sinkName}' that is newer than this ${start}, ` +
        `so going on would repeat rows. Use the latest state of the job that wrote it or, to accept the repeats, ${replay}.`,
    );
  }
  const problem = match === 'missing' ? 'missing' : `older than this ${start}`;
  return new SangamError(
    'SANGAM_DAMAGED_STATE',
    `The marker ${id} in the ${targetNoun} ${family.markerStore} is ${problem}, ` +
      `so the sink '${sinkName}' cannot tell what it has committed. Check that this is the same ${serverNoun} or, ` +
      `to go on and perhaps repeat rows, ${replay}.`,
  );
}
