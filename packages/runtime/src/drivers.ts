import type { BuiltJob, JobNode, SinkOperation, SourceOperation } from '@sangam/api';
import type { DriverContext, SinkDriver, SourceDriver } from '@sangam/connectors';
import type { Assignment, OperatorReport } from '@sangam/protocol';
import type { DataFileWriter } from '@sangam/storage';
import type { SlotEnvironment } from './core/environment.ts';
import { gatherMsOf } from './source/gathering.ts';
import { withWindowZone } from './time/window-zone.ts';

/** A slot's connections to its sources and sinks, each made when it is first needed. */
export class Drivers {
  private readonly sources = new Map<number, Promise<SourceDriver>>();
  private readonly sinks = new Map<number, Promise<SinkDriver>>();
  private readonly throttles = new Map<number, OperatorReport['throttle']>();

  constructor(
    private readonly job: BuiltJob,
    private readonly assignment: Assignment,
    private readonly environment: SlotEnvironment,
    private readonly files: DataFileWriter,
  ) {}

  source(node: JobNode, operation: SourceOperation): Promise<SourceDriver> {
    const { connector } = operation;
    const rule = operation.time ?? operation.dateRule;
    const time = rule && withWindowZone(rule, this.job);
    const { connectors, batchesMessages } = this.environment;
    const gatherMs = batchesMessages ? gatherMsOf(node, this.job, this.assignment.plan.parallelism) : 0;
    const driver =
      this.sources.get(node.index) ?? connectors.source(connector, { ...this.contextOf(node), time, gatherMs });
    this.sources.set(node.index, driver);
    return driver;
  }

  sink(node: JobNode, { connector }: SinkOperation): Promise<SinkDriver> {
    const { connectors, storage } = this.environment;
    const context = { ...this.contextOf(node), jobId: this.assignment.jobId, storage, files: this.files };
    const driver = this.sinks.get(node.index) ?? connectors.sink(connector, context);
    this.sinks.set(node.index, driver);
    return driver;
  }

  /** One promise for each driver. One that could never be made has nothing to close. */
  close(): Promise<void>[] {
    return [...this.sources.values(), ...this.sinks.values()].map((made) =>
      made.then(
        (driver) => driver.close(),
        () => {},
      ),
    );
  }

  /** Adds what a node's driver has told. */
  complete(report: OperatorReport): OperatorReport {
    const throttle = this.throttles.get(report.node);
    return throttle === undefined ? report : { ...report, throttle };
  }

  private noteThrottle(node: number, lastMs: number): void {
    const now = this.environment.clock.now();
    const before = this.throttles.get(node) ?? { totalMs: 0, until: now };
    const until = Math.max(before.until, now + lastMs);
    // Pauses on several connections overlap.
    this.throttles.set(node, { totalMs: before.totalMs + until - Math.max(now, before.until), lastMs, until });
  }

  private contextOf({ id, index }: JobNode): DriverContext {
    const { clock, log } = this.environment;
    const { workingDirectory } = this.assignment;
    const onThrottle = (pauseMs: number): void => this.noteThrottle(index, pauseMs);
    return { jobName: this.job.name, name: id, workingDirectory, clock, log: log.child({ task: id }), onThrottle };
  }
}
