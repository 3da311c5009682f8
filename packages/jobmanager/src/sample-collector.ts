import { type Clock, SangamError } from '@sangam/base';
import type { PeekOptions, Sample, SampleAnswer, SampledRecord, ToSlot } from '@sangam/protocol';

/** A sample counts against this limit while it is taken, and for at least a second. */
export const MAX_SAMPLES_AT_ONCE = 8;
const COUNTED_MS = 1000;
/** What all the slots together may send for one sample, unless they are more than that. */
const MOST_RECORDS_SENT = 400;
/** Once there are enough records, the other subtasks get this long to add theirs. */
const STRAGGLER_MS = 200;
/** How much longer than it was asked to wait a slot may take to answer. */
const ANSWER_GRACE_MS = 2000;

interface Collection {
  add(subtask: number, answer: SampleAnswer): void;
  finish(): void;
}

/** Asks the slots of one attempt for samples, and merges their answers. */
export class SampleCollector {
  private readonly collections = new Map<number, Collection>();
  private lastId = 0;
  private counted = 0;

  constructor(
    private readonly parallelism: number,
    private readonly broadcast: (message: ToSlot) => void,
    private readonly clock: Clock,
  ) {}

  async take(node: number, options: PeekOptions, abandoned?: AbortSignal): Promise<Sample> {
    if (this.counted >= MAX_SAMPLES_AT_ONCE) {
      throw new SangamError(
        'SANGAM_LIMIT',
        `${MAX_SAMPLES_AT_ONCE} samples of this job are being taken, which is the limit. Try again in a moment.`,
      );
    }
    const { clock } = this;
    const countedUntilMs = clock.elapsedMs() + COUNTED_MS;
    this.counted++;
    const sample = await this.collect(node, options, abandoned);
    clock.after(countedUntilMs - clock.elapsedMs(), () => this.counted--);
    return sample;
  }

  receive(subtask: number, answer: SampleAnswer): void {
    this.collections.get(answer.id)?.add(subtask, answer);
  }

  /** Whoever waits gets what has come so far. */
  close(): void {
    for (const collection of this.collections.values()) collection.finish();
  }

  private collect(node: number, { limit, waitMs, series }: PeekOptions, abandoned?: AbortSignal): Promise<Sample> {
    const { clock, parallelism } = this;
    const id = ++this.lastId;
    const bySubtask = Array.from({ length: parallelism }, (): SampledRecord[] => []);
    const awaited = new Set(bySubtask.keys());
    let count = 0;
    return new Promise((resolve) => {
      const finish = (): void => {
        if (!this.collections.delete(id)) return;
        for (const cancel of timers) cancel();
        abandoned?.removeEventListener('abort', finish);
        if (awaited.size > 0) this.broadcast({ type: 'end-sample', id });
        resolve({ records: evenly(bySubtask, limit), unanswered: count < limit ? [...awaited] : [] });
      };
      const add = (subtask: number, { records, isLast }: SampleAnswer): void => {
        bySubtask[subtask]?.push(...records);
        if (count < limit && count + records.length >= limit) timers.push(clock.after(STRAGGLER_MS, finish));
        count += records.length;
        if (isLast) awaited.delete(subtask);
        if (awaited.size === 0) finish();
      };
      const timers = [clock.after(waitMs + ANSWER_GRACE_MS, finish)];
      abandoned?.addEventListener('abort', finish);
      this.collections.set(id, { add, finish });
      const share = Math.min(limit, Math.ceil(MOST_RECORDS_SENT / parallelism));
      this.broadcast({ type: 'sample', request: { id, node, limit: share, waitMs, series } });
    });
  }
}

/** The first record of each subtask, then the second of each, and so on. */
function evenly(bySubtask: readonly SampledRecord[][], limit: number): SampledRecord[] {
  const rounds = Array.from({ length: limit }, (_, round) => bySubtask.flatMap((records) => records[round] ?? []));
  return rounds.flat().slice(0, limit);
}
