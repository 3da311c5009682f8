import type { Logger } from '@sangam/base';
import type { Vertex } from '@sangam/plan';
import type { OperatorReport, TaskReport } from '@sangam/protocol';
import { Chain } from '../chain/chain.ts';
import { FlowControl } from '../core/flow-control.ts';
import type { Tappable } from '../core/tap.ts';
import type { TaskSetup } from '../core/task-setup.ts';

/**
 * One subtask of one vertex: a single loop that owns its state. Whatever else happens only leaves a note and wakes it.
 * A task that has finished goes on passing barriers, so checkpoints need no special case for it.
 */
export abstract class Task {
  readonly flow: FlowControl;
  isFinished = false;
  protected readonly chain: Chain;
  private readonly log: Logger;

  constructor(
    private readonly vertex: Vertex,
    protected readonly setup: TaskSetup,
  ) {
    this.flow = new FlowControl(setup.environment.clock, setup.slice);
    this.chain = new Chain(vertex, this.flow, setup);
    this.log = setup.environment.log.child({ task: this.chain.head.id });
  }

  /** Does one bounded piece of work. Returns false, without having waited, if there is none. */
  protected abstract step(): false | Promise<void>;
  /** Of the head, if it is not one of the chain's stages. */
  protected abstract headReports(): OperatorReport[];

  open(): Promise<void> {
    return this.chain.open();
  }

  async run(): Promise<never> {
    this.log.info({ checkpoint: this.setup.checkpoint.id }, 'task started');
    for (;;) {
      await (this.step() || this.flow.idle());
      await this.flow.pause();
    }
  }

  commit(checkpointId: number): Promise<void> {
    return this.chain.commit(checkpointId);
  }

  close(): Promise<void> {
    this.flow.stop();
    return this.chain.close();
  }

  tappableOf(node: number): Tappable | undefined {
    return this.chain.tappables.get(node);
  }

  report(): { task: TaskReport; operators: OperatorReport[] } {
    return {
      task: { vertex: this.vertex.index, ...this.flow.waitedMs(), finished: this.isFinished },
      operators: [...this.headReports(), ...this.chain.reports()],
    };
  }

  /** To be called once, after `end` has been signalled. */
  protected async finish(): Promise<void> {
    await this.flow.pause();
    await this.chain.finish();
    this.isFinished = true;
    this.log.info({}, 'task finished');
    this.setup.onFinished();
  }
}
