import { type Clock, every, formatBytes, type Logger, messageOf } from '@sangam/base';
import {
  type Deployment,
  type FromSlot,
  SLOT_DIED,
  SLOT_HUNG,
  SLOT_OUT_OF_MEMORY,
  type SlotUsage,
  type ToSlot,
} from '@sangam/protocol';

export const HEARTBEAT_INTERVAL_MS = 1000;
/** Until its first heartbeat a slot loads code, which can take long on a busy machine. */
const START_TIMEOUT_MS = 60_000;
const URGENT_RELEASE_MS = 500;
const LOOK_FOR_LEAK = 'Look for a function that keeps records in a variable, or a coGroup with a very large window.';

export interface SlotProcess {
  send(message: ToSlot): void;
  /** Also gives up waiting for its output to be written. */
  kill(): void;
}

export interface SlotExit {
  /** Such as "was killed by SIGKILL". */
  readonly how: string;
  /** The limit that it ran into, if it ran out of memory. */
  readonly exhaustedHeapMiB: number | null;
  /** Whether it exited as a released slot does. */
  readonly isClean: boolean;
}

export interface SlotListener {
  message(message: FromSlot): void;
  heartbeat(usage?: SlotUsage): void;
  /** The last call: the process is gone, its output is written and its files are removed. */
  exit(exit: SlotExit): void;
}

export type Launch = (deployment: Deployment, listener: SlotListener) => SlotProcess;

export interface Supervision {
  readonly launch: Launch;
  readonly clock: Clock;
  readonly log: Logger;
  readonly slotTimeoutMs: number;
}

/** Watches one slot from its launch until it is both gone and released. */
export class SupervisedSlot implements SlotListener {
  readonly exited: Promise<void>;
  /** As of its last heartbeat, while it runs. */
  usage: SlotUsage | undefined;
  readonly job: string;
  readonly subtask: number;
  private readonly process: SlotProcess;
  private readonly log: Logger;
  private readonly timers: (() => void)[];
  private resolveExited = (): void => {};
  /** Counted in ticks, so that a worker that was frozen itself does not blame its slots. */
  private patienceMs: number;
  private isReleased = false;
  private isKilled = false;
  private hasExited = false;

  constructor(
    deployment: Deployment,
    private readonly supervision: Supervision,
    private readonly report: (message: FromSlot) => void,
  ) {
    const { jobId, attempt, subtask } = deployment.assignment;
    const fields = {
      job: jobId,
      jobName: deployment.graph.name,
      attempt: `${attempt.epoch}.${attempt.number}`,
      subtask,
    };
    this.log = supervision.log.child(fields);
    this.job = jobId;
    this.subtask = subtask;
    this.patienceMs = Math.max(START_TIMEOUT_MS, supervision.slotTimeoutMs);
    this.exited = new Promise((resolve) => {
      this.resolveExited = resolve;
    });
    this.timers = [every(supervision.clock, HEARTBEAT_INTERVAL_MS, () => this.tick())];
    this.log.info({}, 'A slot starts.');
    this.process = this.launch(deployment);
    this.process.send({ type: 'deploy', deployment });
  }

  send(message: ToSlot): void {
    if (message.type === 'release') this.isReleased = true;
    if (this.hasExited) {
      if (message.type === 'release') this.report({ type: 'released' });
      return;
    }
    this.process.send(message);
    if (message.type !== 'release' || !message.urgent) return;
    this.timers.push(this.supervision.clock.after(URGENT_RELEASE_MS, () => this.kill()));
  }

  kill(): void {
    if (this.hasExited) return;
    this.isKilled = true;
    this.usage = undefined;
    this.process.kill();
  }

  /** For memory beyond the heap, such as buffers, which only the kernel would limit, by ending the whole container. */
  evict(shareBytes: number): void {
    this.fail(
      SLOT_OUT_OF_MEMORY,
      `grew past its share of ${formatBytes(shareBytes)} while the worker's memory ran short, and was killed. ${LOOK_FOR_LEAK}`,
    );
    this.kill();
  }

  message(message: FromSlot): void {
    // One that waited for the slot's output can come after the end.
    if (this.hasExited) return;
    if (message.type === 'log') this.log[message.entry.level](message.entry.fields, message.entry.message);
    if (message.type === 'event' && message.event.type === 'failed') {
      this.log.info({ failure: message.event.failure.code }, `A slot has failed. ${message.event.failure.message}`);
    }
    if (message.type !== 'log') this.report(message);
    else if (message.entry.level !== 'debug') {
      this.report({
        ...message,
        entry: { ...message.entry, fields: { ...message.entry.fields, subtask: this.subtask } },
      });
    }
  }

  heartbeat(usage?: SlotUsage): void {
    this.patienceMs = this.supervision.slotTimeoutMs + HEARTBEAT_INTERVAL_MS;
    if (usage === undefined || this.isKilled || this.hasExited) return;
    this.usage = usage;
    this.report({ type: 'usage', usage });
  }

  exit({ how, exhaustedHeapMiB, isClean }: SlotExit): void {
    for (const cancel of this.timers) cancel();
    if (exhaustedHeapMiB !== null) {
      this.fail(
        SLOT_OUT_OF_MEMORY,
        `ran out of memory at its limit of ${exhaustedHeapMiB} MiB. ${LOOK_FOR_LEAK} A higher --state-memory ` +
          "raises the limit, as far as the slot's share of the worker's memory allows.",
      );
    } else if (!this.isKilled && !(this.isReleased && isClean)) this.fail(SLOT_DIED, `${how}.`);
    this.hasExited = true;
    this.usage = undefined;
    this.log.info({}, 'A slot has ended.');
    if (this.isReleased) this.report({ type: 'released' });
    this.resolveExited();
  }

  private launch(deployment: Deployment): SlotProcess {
    try {
      return this.supervision.launch(deployment, this);
    } catch (error) {
      const how = `could not be started: ${messageOf(error)}`;
      queueMicrotask(() => this.exit({ how, exhaustedHeapMiB: null, isClean: false }));
      return { send() {}, kill() {} };
    }
  }

  private tick(): void {
    this.patienceMs -= HEARTBEAT_INTERVAL_MS;
    if (this.patienceMs > 0 || this.isKilled) return;
    this.fail(
      SLOT_HUNG,
      `gave no heartbeat for ${this.supervision.slotTimeoutMs} ms and was killed. It was frozen, or one of the job's ` +
        'functions loops for ever. If a function needs that long, raise --slot-timeout.',
    );
    this.kill();
  }

  private fail(code: string, what: string): void {
    const failure = {
      retry: 'few',
      code,
      message: `The slot of subtask ${this.subtask} ${what}`,
      stack: null,
    } as const;
    this.message({ type: 'event', event: { type: 'failed', failure } });
  }
}
