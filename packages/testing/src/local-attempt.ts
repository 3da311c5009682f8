import type { BuiltJob } from '@sangam/api';
import { type Link, linkPair, SangamError, systemClock } from '@sangam/base';
import { compilePlan, describeJob } from '@sangam/plan';
import type { DataMessage, Failure, SlotEvent, SlotReport } from '@sangam/protocol';
import { Slot, type SlotEnvironment } from '@sangam/runtime';
import type { Checkpoint } from '@sangam/storage';

const LINEAGE = '0000000000000000';
/** After this many turns of the event loop the slots are waiting for the disk or a user's function, not for each other. */
const QUICK_TURNS = 100;

export interface AttemptOptions {
  readonly build: () => BuiltJob;
  readonly number: number;
  readonly parallelism: number;
  readonly keyGroups: number;
  readonly stateMemoryBytes: number;
  readonly environment: Omit<SlotEnvironment, 'peers'>;
}

/** One attempt of a job with all its slots in this process, driven step by step in place of a job manager. */
export class LocalAttempt {
  readonly slots: Slot[];
  /** The latest from each slot. A checkpoint brings them up to date. */
  readonly reports: SlotReport[] = [];
  private readonly jobName: string;
  private readonly events: SlotEvent[][];
  private failure: Failure | undefined;
  private last: Checkpoint | undefined;
  private isClosed = false;

  constructor(private readonly options: AttemptOptions) {
    const { parallelism, keyGroups, stateMemoryBytes, number, environment } = options;
    const peers = Array.from({ length: parallelism }, () => new Array<Link<DataMessage> | undefined>(parallelism));
    peers.forEach((links, first) => {
      peers.slice(0, first).forEach((otherLinks, second) => {
        [links[second], otherLinks[first]] = linkPair<DataMessage>();
      });
    });
    // Each slot builds the job for itself, as it would in a process of its own.
    const jobs = peers.map(() => options.build());
    this.jobName = jobs[0]?.name ?? '';
    this.events = peers.map(() => []);
    this.slots = jobs.map((job, subtask) => {
      const plan = compilePlan(describeJob(job), parallelism, keyGroups);
      const attempt = { epoch: 0, number };
      const assignment = { jobId: 'test', attempt, subtask, plan, stateMemoryBytes, workingDirectory: process.cwd() };
      return new Slot(job, assignment, { ...environment, peers: Array.from(peers[subtask] ?? []) }, (event) => {
        if (event.type === 'failed') this.failure ??= event.failure;
        else if (event.type === 'report') this.reports[subtask] = event.report;
        else this.events[subtask]?.push(event);
      });
    });
  }

  async start(restored: Checkpoint | null, { allowDroppedState = false } = {}): Promise<void> {
    this.slots[0]?.handle({
      type: 'prepare',
      restored,
      fromSavepoint: false,
      allowReplay: false,
      allowDroppedState,
      lineage: LINEAGE,
    });
    const [prepared] = await this.collect('prepared', 1);
    const checkpoint = this.nextCheckpoint(restored, prepared?.operators ?? []);
    for (const slot of this.slots) slot.handle({ type: 'start', checkpoint });
    await this.collect('running');
  }

  /** Resolves when nothing more will happen without new input. */
  settle(): Promise<void> {
    return this.until(() => this.slots.every((slot) => slot.isIdle && !slot.isCalling));
  }

  async checkpoint({ halt = false } = {}): Promise<Checkpoint> {
    const id = (this.last?.id ?? 0) + 1;
    for (const slot of this.slots) slot.handle({ type: 'checkpoint', id, halt });
    const acknowledged = await this.collect('acknowledged');
    const operators = (this.last?.operators ?? []).map((operator) => ({
      ...operator,
      subtasks: acknowledged.flatMap(({ states }) => states.find(({ id }) => id === operator.id)?.state ?? []),
    }));
    for (const slot of this.slots) slot.handle({ type: 'commit', id });
    await this.collect('committed');
    return this.nextCheckpoint(this.last ?? null, operators);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all(this.slots.map((slot) => slot.close()));
  }

  private nextCheckpoint(previous: Checkpoint | null, operators: Checkpoint['operators']): Checkpoint {
    const { keyGroups, environment } = this.options;
    this.last = {
      id: (previous?.id ?? 0) + 1,
      kind: this.last === undefined ? 'start' : 'periodic',
      jobName: this.jobName,
      lineage: LINEAGE,
      keyGroups,
      drained: false,
      createdAt: environment.clock.now(),
      // Through JSON, as in a manifest.
      operators: JSON.parse(JSON.stringify(operators)),
    };
    return this.last;
  }

  /** Waits for one event of a type from each of the first slots. */
  private async collect<Type extends SlotEvent['type']>(
    type: Type,
    slotCount = this.slots.length,
  ): Promise<Extract<SlotEvent, { type: Type }>[]> {
    const isWanted = (event: SlotEvent): event is Extract<SlotEvent, { type: Type }> => event.type === type;
    const queues = this.events.slice(0, slotCount);
    await this.until(() => queues.every((events) => events.some(isWanted)));
    return queues.flatMap((events) => events.splice(events.findIndex(isWanted), 1).filter(isWanted));
  }

  /** Looks only between turns of the event loop, when no message is on its way from one slot to another. */
  async until(isDone: () => boolean): Promise<void> {
    for (let turn = 0; ; turn++) {
      await (turn < QUICK_TURNS ? systemClock.yield() : new Promise<void>((resolve) => systemClock.after(1, resolve)));
      if (this.failure !== undefined) throw errorOf(this.failure);
      if (isDone()) return;
      if (this.isClosed) throw closedError();
    }
  }
}

export function closedError(): SangamError {
  return new SangamError('SANGAM_USAGE', 'This test job has been closed.');
}

function errorOf({ code, message, stack }: Failure): Error {
  const error = Object.assign(new SangamError('SANGAM_USER_FUNCTION', message), { code });
  // The stack of the user's own exception lets a test runner show the line that threw.
  if (stack !== null)
    error.stack = [`${error.name}: ${message}`, ...stack.split('\n').filter((line) => /^\s+at /.test(line))].join('\n');
  return error;
}
