import type { JobNode, SinkDescription } from '@sangam/api';
import type { SinkWriter } from '@sangam/connectors';
import type { OperatorReport } from '@sangam/protocol';
import type { FlowControl, Outlet } from '../core/flow-control.ts';
import type { SignalKind } from '../core/stage.ts';
import type { Tap, Tappable } from '../core/tap.ts';
import type { TaskSetup } from '../core/task-setup.ts';
import type { NodeOutputs } from './node-outputs.ts';
import { NodeStage } from './node-stage.ts';

export class SinkStage extends NodeStage implements Outlet, Tappable {
  readonly waitKind = 'sinkBlockedMs';
  private readonly writer: SinkWriter;
  /** The writer, or a tap in front of it. */
  private input: Pick<SinkWriter, 'write'>;
  private readonly rowsAtCheckpoint = new Map<number, number>();
  private committedRows = 0;

  constructor(
    node: JobNode,
    out: NodeOutputs,
    private readonly connector: SinkDescription,
    private readonly flow: FlowControl,
    private readonly setup: TaskSetup,
  ) {
    super(node, out);
    const writer = setup.sinkWriters.get(node.index);
    if (writer === undefined) throw new Error(`The sink "${node.id}" was not opened.`);
    this.writer = writer;
    this.input = writer;
    flow.add(this);
  }

  /** A sink gives nothing, so its tap sees what it takes. */
  setTap(tap: Tap | undefined): void {
    const { writer } = this;
    const write = (value: unknown, time: number): boolean => {
      tap?.('main', value, time);
      return writer.write(value, time);
    };
    this.input = tap === undefined ? writer : { write };
  }

  record(value: unknown, time: number): void {
    this.recordsIn++;
    if (!this.input.write(value, time)) this.flow.block(this);
  }

  override signal(kind: SignalKind, value: number): void {
    super.signal(kind, value);
    if (kind !== 'barrier') return;
    this.rowsAtCheckpoint.set(value, this.recordsIn);
    this.setup.save(value, this.node, this.writer.snapshot(value));
  }

  room(): Promise<void> {
    return this.writer.ready();
  }

  /** With many slots, input comes in as many small pieces, and each would otherwise become a request. */
  flush(): void {
    this.setup.network.soon('others', this.flushWriter);
  }

  private readonly flushWriter = (): void => this.writer.flush();

  async commit(checkpointId: number): Promise<void> {
    await this.writer.commit(checkpointId);
    this.committedRows = this.rowsAtCheckpoint.get(checkpointId) ?? this.committedRows;
    this.rowsAtCheckpoint.delete(checkpointId);
  }

  override report(): OperatorReport {
    const uncommittedRows = this.connector.delivery === 'exactly-once' ? this.recordsIn - this.committedRows : 0;
    return { ...super.report(), sink: { uncommittedRows } };
  }
}
