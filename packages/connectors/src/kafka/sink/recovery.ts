import { SangamError } from '@sangam/base';
import type { SinkRecovery } from '../../sink-driver.ts';
import { allFinished, retry } from '../client/retry.ts';
import { EMPTY_HEAD, parseMarker } from './marker.ts';
import { type CommitContext, OutputLog, SINK_PATIENCE_MS, type Standing } from './output-log.ts';
import { type LogState, logsOf } from './sink-state.ts';
import { type LogFamily, logId } from './transactions.ts';

export interface RecoveryContext extends CommitContext {
  /** The family that this sink, as it is set up now, uses for a topic. */
  familyOf(topic: string, lineage: string): LogFamily;
  /** Creates the topic if it is missing. */
  countPartitions(topic: string): Promise<number>;
}

interface Inherited extends LogState {
  /** Whether it has never had a marker, as far as the checkpoint knows. */
  readonly isNew?: boolean;
  /** How many of its chunks are known to be in the topic. */
  readonly shown?: number;
}

/**
 * Commits what the restored checkpoint left unconfirmed, and gives the logs to go on with, all of them confirmed.
 * `target` is the family to write to from now on, and undefined for an at-least-once sink.
 */
export async function recoverLogs(
  context: RecoveryContext,
  recovery: SinkRecovery,
  target: LogFamily | undefined,
): Promise<LogState[]> {
  let logs: Inherited[] = logsOf(recovery.restored?.states ?? [], context.sinkName);
  let family = logs[0]?.family;
  const isReplay = recovery.lineage !== recovery.restored?.lineage;

  if (family !== undefined && (isReplay || !isSameFamily(family, target))) {
    const committed = await countCommitted(context, family, logs);
    const owesOutput = logs.some(({ pending }, at) => (committed[at] ?? 0) < pending.length);
    // Output that goes elsewhere cannot repeat what the old topic holds, so a job that still writes there is left be.
    if (family.topic !== target?.topic && !owesOutput) logs = [];
    else if (isReplay) {
      // The old logs may have moved on, or lost their markers. What they may lack is sent under the new lineage.
      const adopted = context.familyOf(family.topic, recovery.lineage);
      const fresh = { family: adopted, confirmed: EMPTY_HEAD, author: context.jobId, isNew: true };
      logs = logs.map((log, at) => ({ ...log, ...fresh, shown: committed[at] ?? 0 }));
      family = adopted;
    }
    if (logs.length > 0 && !isSameFamily(family, target)) {
      await takeOver(context, recovery, family, logs, 0);
      logs = [];
    }
  }
  return target === undefined ? [] : takeOver(context, recovery, target, logs, recovery.parallelism);
}

function isSameFamily(a: LogFamily, b: LogFamily | undefined): boolean {
  return a.name === b?.name && a.markerTopic === b.markerTopic;
}

/** For each log, how many of its pending chunks are surely committed. It disturbs no writer. */
async function countCommitted(context: CommitContext, family: LogFamily, logs: readonly LogState[]): Promise<number[]> {
  const markers = await retry(context, SINK_PATIENCE_MS, () => context.transactions.readMarkers(family));
  return logs.map(({ index, author, confirmed, pending }) => {
    const reached = parseMarker(markers.get(index), logId(family, index))?.history.find(({ job }) => job === author);
    return Math.max(0, Math.min(pending.length, (reached?.chunks ?? 0) - confirmed.chunks));
  });
}

/**
 * Fences every log of the family, checks that none has gone past the checkpoint, claims them all, and only then
 * commits. So of two jobs that start from one state, the first to commit new output shuts the other out.
 */
function takeOver(
  context: RecoveryContext,
  recovery: SinkRecovery,
  family: LogFamily,
  inherited: readonly Inherited[],
  parallelism: number,
): Promise<LogState[]> {
  const { transactions, jobId } = context;
  const logAt = (index: number) => {
    const unused: Inherited = { family, index, confirmed: EMPTY_HEAD, author: jobId, pending: [], isNew: true };
    const { isNew = false, shown = 0, ...state } = inherited.find((log) => log.index === index) ?? unused;
    return { log: new OutputLog(context, state), isNew, shown };
  };

  // After an uncertain outcome it all starts over, since another job may have come in between.
  return retry(context, SINK_PATIENCE_MS, async (progressed) => {
    // A restore that is going to be refused must not fence the job that is running.
    for (const [index, text] of await transactions.readMarkers(family)) {
      const { log } = logAt(index);
      if (log.standing(parseMarker(text, log.id)) === 'ahead') throw refusal(context, recovery, log, 'ahead');
    }

    // Log 0 is fenced first and claimed last. So whoever claims it has seen all the logs of the job that did before.
    const first = await transactions.initialise(family, 0);
    const indexes = [...(await transactions.readMarkers(family)).keys(), ...inherited.map(({ index }) => index)];
    const length = Math.max(parallelism, ...indexes.map((index) => index + 1));
    const transactors = await allFinished(
      Array.from({ length }, async (_, index) => (index === 0 ? first : transactions.initialise(family, index))),
    );
    const markers = await transactions.readMarkers(family);

    const logs = transactors.map((transactor, index) => {
      const { log, isNew, shown } = logAt(index);
      const marker = parseMarker(markers.get(index), log.id);
      const standing = log.standing(marker);
      if (typeof standing !== 'number' && !(standing === 'missing' && isNew)) {
        throw refusal(context, recovery, log, standing);
      }
      log.resume(transactor, markers.get(index));
      return { log, shown, isOwned: marker?.owner === jobId };
    });
    if (!logs.every(({ isOwned }) => isOwned)) {
      await allFinished(logs.slice(1).map(({ log }) => log.claim()));
      await logs[0]?.log.claim();
    }

    const partitions = await context.countPartitions(family.topic);
    for (const { log, shown } of logs) await log.sendUpTo(log.length, progressed, { shown, partitions });
    return logs.map(({ log }) => ({ ...log.state, author: jobId }));
  });
}

function refusal(
  { sinkName }: CommitContext,
  { fromSavepoint }: SinkRecovery,
  { id, family }: OutputLog,
  standing: Exclude<Standing, number>,
): SangamError {
  const start = fromSavepoint ? 'savepoint' : 'checkpoint';
  const replay = fromSavepoint ? 'pass --allow-replay' : 'start a job --from this checkpoint with --allow-replay';
  if (standing === 'ahead') {
    return new SangamError(
      'SANGAM_INCOMPATIBLE_STATE',
      `The topic ${family.topic} holds output of the sink '${sinkName}' that is newer than this ${start}, so going on ` +
        `would repeat rows. Use the latest state of the job that wrote it or, to accept the repeats, ${replay}.`,
    );
  }
  return new SangamError(
    'SANGAM_DAMAGED_STATE',
    `The marker ${id} in the topic ${family.markerTopic} is ${standing === 'missing' ? 'missing' : `older than this ${start}`}, ` +
      `so the sink '${sinkName}' cannot tell what it has committed. Check that this is the same Kafka cluster or, ` +
      `to go on and perhaps repeat rows, ${replay}.`,
  );
}
