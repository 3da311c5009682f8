import type { BuiltJob } from '@sangam/api';
import { isStateful } from '@sangam/api';
import { every, messageOf, SangamError } from '@sangam/base';
import type { SinkWriter } from '@sangam/connectors';
import { describeOperation, traitsOf } from '@sangam/operators';
import { type Assignment, failureOf, type SlotCommand, type SlotEvent } from '@sangam/protocol';
import { keyGroupsOf } from '@sangam/records';
import { StateBackend, type Store } from '@sangam/state';
import { type Checkpoint, DataFileWriter } from '@sangam/storage';
import { Acknowledger } from './acknowledger.ts';
import type { SlotEnvironment } from './core/environment.ts';
import { Network } from './core/network.ts';
import { nodeAt, statesOf, type TaskSetup } from './core/task-setup.ts';
import { TimeSlice } from './core/time-slice.ts';
import { Drivers } from './drivers.ts';
import { prepare } from './prepare.ts';
import { Sampler } from './sampling/sampler.ts';
import { CallingTask } from './tasks/calling-task.ts';
import { OperatorTask } from './tasks/operator-task.ts';
import { type SourceCommand, SourceTask } from './tasks/source-task.ts';
import type { Task } from './tasks/task.ts';
import { Aligner } from './time/aligner.ts';

const REPORT_EVERY_MS = 1000;

/** Runs one subtask of every vertex of a job, for one attempt. */
export class Slot {
  readonly sampler: Sampler;
  private readonly files: DataFileWriter;
  private readonly drivers: Drivers;
  private readonly tasks: Task[] = [];
  private readonly sources = new Map<number, SourceTask>();
  private readonly stops: (() => void)[] = [];
  private store: Promise<Store> | undefined;
  private commits = Promise.resolve();
  private started: { atMs: number; isRestored: boolean } | undefined;
  private haltingId: number | undefined;
  private isStopped = false;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly job: BuiltJob,
    private readonly assignment: Assignment,
    private readonly environment: SlotEnvironment,
    private readonly onEvent: (event: SlotEvent) => void,
  ) {
    this.files = new DataFileWriter(environment.storage, assignment.attempt, assignment.subtask);
    this.drivers = new Drivers(job, assignment, environment, this.files);
    const tappableOf = (node: number) => this.tasks.flatMap((task) => task.tappableOf(node) ?? [])[0];
    this.sampler = new Sampler(assignment.subtask, environment, tappableOf);
  }

  /** Whether every task is waiting for something to do. */
  get isIdle(): boolean {
    return this.tasks.every((task) => task.flow.isIdle);
  }

  /** Whether a record is waiting for its call to another system. */
  get isCalling(): boolean {
    return this.tasks.some((task) => task instanceof CallingTask && task.isCalling);
  }

  handle(command: SlotCommand): void {
    if (this.isStopped) return;
    switch (command.type) {
      case 'prepare':
        prepare(this.job, this.assignment.plan.parallelism, command, this.drivers, this.environment).then(
          (operators) => this.emit({ type: 'prepared', operators }),
          this.fail,
        );
        return;
      case 'start':
        this.start(command.checkpoint).catch(this.fail);
        return;
      case 'commit':
        this.commits = this.commits.then(() => this.commit(command.id)).catch(this.fail);
        return;
      default:
        this.tellSources(command);
    }
  }

  /** For an environment with manual watermarks. */
  advanceWatermark(sourceNode: number, value: number): void {
    this.sources.get(sourceNode)?.enqueue({ type: 'watermark', value });
  }

  close(): Promise<void> {
    this.stop();
    this.closing ??= this.release();
    return this.closing;
  }

  private tellSources(command: SourceCommand): void {
    if (command.type === 'checkpoint' && command.halt) this.haltingId = command.id;
    for (const task of this.tasks) {
      if (task instanceof CallingTask && command.type !== 'watermark') task.announce(command.type);
    }
    for (const source of this.sources.values()) source.enqueue(command);
  }

  private async start(checkpoint: Checkpoint): Promise<void> {
    const { job, assignment, environment } = this;
    const { plan, subtask } = assignment;
    const setup = this.taskSetup(checkpoint, await this.openSinks(checkpoint));
    if (this.isStopped) return;
    this.store = environment.openStore();
    const backend = new StateBackend({
      store: await this.store,
      storage: environment.storage,
      files: this.files,
      keyGroups: plan.keyGroups,
      groups: keyGroupsOf(subtask, plan.parallelism, plan.keyGroups),
      budgetBytes: assignment.stateMemoryBytes,
    });
    const aligner = new Aligner(setup);
    this.stops.push(
      () => aligner.stop(),
      () => setup.network.stop(),
    );
    for (const vertex of plan.vertices) {
      const head = nodeAt(job, vertex.nodes[0]);
      if (this.isStopped) return;
      if (traitsOf(describeOperation(head.operation))?.callsOut)
        this.tasks.push(new CallingTask(vertex, setup, backend));
      else if (head.operation.kind !== 'source') this.tasks.push(new OperatorTask(vertex, setup, backend));
      else {
        const driver = await this.drivers.source(head, head.operation);
        if (this.isStopped) return;
        const task = new SourceTask(vertex, setup, head.operation, driver, aligner);
        this.sources.set(head.index, task);
        this.tasks.push(task);
      }
    }
    await Promise.all(this.tasks.map((task) => task.open()));
    if (this.isStopped) return;

    setup.network.listen(
      (peer, reason) =>
        this.fail(new SangamError('SANGAM_UNAVAILABLE', `The link to subtask ${peer} broke: ${reason}`)),
      this.fail,
    );
    const isRestored = job.nodes.some((node) => isStateful(node.operation) && statesOf(checkpoint, node).length > 0);
    this.started = { atMs: environment.clock.elapsedMs(), isRestored };
    this.stops.push(every(environment.clock, REPORT_EVERY_MS, () => this.report()));
    this.emit({ type: 'running' });
    for (const task of this.tasks) task.run().catch(this.fail);
  }

  private taskSetup(checkpoint: Checkpoint, sinkWriters: Map<number, SinkWriter>): TaskSetup {
    const { job, assignment, environment } = this;
    const acknowledger = new Acknowledger(new Set(checkpoint.operators.map(({ id }) => id)), (event) =>
      this.emit(event),
    );
    let serial = 0;
    return {
      job,
      assignment,
      environment,
      checkpoint,
      sinkWriters,
      network: new Network(assignment.subtask, assignment.plan.parallelism, environment),
      slice: new TimeSlice(environment.clock),
      nextSerial: () => serial++,
      haltsAt: (checkpointId) => checkpointId === this.haltingId,
      save: (checkpointId, node, state) => acknowledger.add(checkpointId, node.id, state).catch(this.fail),
      onFinished: () => this.tasks.every((task) => task.isFinished) && this.emit({ type: 'finished' }),
      fail: this.fail,
    };
  }

  private async openSinks(checkpoint: Checkpoint): Promise<Map<number, SinkWriter>> {
    const { subtask, plan } = this.assignment;
    const writers = new Map<number, SinkWriter>();
    const opening = this.job.nodes.map(async (node) => {
      if (node.operation.kind !== 'sink') return;
      const driver = await this.drivers.sink(node, node.operation);
      const writer = await driver.open({
        lineage: checkpoint.lineage,
        subtask,
        parallelism: plan.parallelism,
        checkpointId: checkpoint.id + 1,
        recovered: statesOf(checkpoint, node),
        fail: this.fail,
      });
      writers.set(node.index, writer);
    });
    await Promise.all(opening);
    return writers;
  }

  private async commit(id: number): Promise<void> {
    if (this.isStopped) return;
    await Promise.all(this.tasks.map((task) => task.commit(id)));
    this.report();
    this.emit({ type: 'committed', id });
  }

  private report(): void {
    if (this.started === undefined) return;
    const { clock } = this.environment;
    const reports = this.tasks.map((task) => task.report());
    this.emit({
      type: 'report',
      report: {
        subtask: this.assignment.subtask,
        at: clock.now(),
        elapsedMs: clock.elapsedMs() - this.started.atMs,
        restored: this.started.isRestored,
        tasks: reports.map(({ task }) => task),
        operators: reports
          .flatMap(({ operators }) => operators)
          .map((report) => this.drivers.complete(report))
          .sort((a, b) => a.node - b.node),
      },
    });
  }

  private emit(event: SlotEvent): void {
    if (!this.isStopped) this.onEvent(event);
  }

  private readonly fail = (error: unknown): void => {
    if (this.isStopped) return;
    this.report();
    this.stop();
    this.onEvent({ type: 'failed', failure: failureOf(error) });
  };

  private stop(): void {
    this.isStopped = true;
    for (const task of this.tasks) task.flow.stop();
    for (const stop of this.stops) stop();
    this.sampler.endAll();
  }

  private async release(): Promise<void> {
    const results = await Promise.allSettled([
      ...this.tasks.map((task) => task.close()),
      ...this.drivers.close(),
      this.store?.then((store) => store.close()),
    ]);
    await this.files.close();
    for (const result of results) {
      if (result.status === 'rejected') this.environment.log.warn({}, `Closing failed: ${messageOf(result.reason)}`);
    }
  }
}
