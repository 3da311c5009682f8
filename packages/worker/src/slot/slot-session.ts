import type { BuiltJob } from '@sangam/api';
import { type Clock, type Link, type Logger, messageOf } from '@sangam/base';
import type { Connectors } from '@sangam/connectors';
import {
  type DataAddress,
  type DataEndpoint,
  type DataMessage,
  type Deployment,
  type Failure,
  type FromSlot,
  failureOf,
  LINK_BROKEN,
  type SlotEvent,
  type ToSlot,
} from '@sangam/protocol';
import { Slot } from '@sangam/runtime';
import type { Store } from '@sangam/state';
import type { Storage } from '@sangam/storage';

export interface SessionEnvironment {
  readonly clock: Clock;
  readonly log: Logger;
  readonly connectors: Connectors;
  openStorage(location: string): Promise<Storage>;
  loadJob(storage: Storage): Promise<BuiltJob>;
  /** Of the code and params of the job, once it is loaded. */
  fingerprint?(): string;
  listen(): Promise<DataEndpoint>;
  openStore(): Promise<Store>;
  /** Makes a failure fit to show. It does not reject. */
  explain(failure: Failure): Promise<Failure>;
  readonly redact?: (text: string) => string;
  send(message: FromSlot): void;
  exit(): void;
}

/** What goes on inside a slot's process: loads the job, links up with its peers, and runs it until it is released. */
export class SlotSession {
  private readonly loading: Promise<{ job: BuiltJob; storage: Storage }>;
  private endpoint: DataEndpoint | undefined;
  private slot: Slot | undefined;
  private failing: Promise<void> | undefined;
  private isReleased = false;

  constructor(
    private readonly deployment: Deployment,
    private readonly environment: SessionEnvironment,
  ) {
    this.loading = this.load();
    this.loading.catch((error) => this.fail(failureOf(error)));
  }

  handle(message: ToSlot): void {
    if (message.type === 'release') void this.release();
    if (this.isOver) return;
    if (message.type === 'connect') this.connect(message.addresses).catch((error) => this.fail(failureOf(error)));
    if (message.type === 'command') this.slot?.handle(message.command);
    if (message.type === 'end-sample') this.slot?.sampler.end(message.id);
    if (message.type !== 'sample') return;
    this.slot?.sampler.start(message.request, (answer) => this.environment.send({ type: 'sampled', answer }));
  }

  /** Only the first failure is told. The slot then waits to be released. */
  fail(failure: Failure): void {
    if (this.isOver) return;
    const { explain, send } = this.environment;
    this.failing = explain(failure).then((shown) => send({ type: 'event', event: { type: 'failed', failure: shown } }));
  }

  private get isOver(): boolean {
    return this.isReleased || this.failing !== undefined;
  }

  private async load(): Promise<{ job: BuiltJob; storage: Storage }> {
    const { openStorage, loadJob, listen, send } = this.environment;
    const storage = await openStorage(this.deployment.storage);
    const job = await loadJob(storage);
    if (this.deployment.assignment.plan.parallelism > 1) this.endpoint = await listen();
    send({ type: 'listening', address: this.endpoint?.address ?? null });
    return { job, storage };
  }

  private async connect(addresses: readonly (DataAddress | null)[]): Promise<void> {
    const { clock, log, connectors, openStore, send } = this.environment;
    const { job, storage } = await this.loading;
    const links = await (this.endpoint?.connect(addresses) ?? Promise.resolve([undefined])).catch((error) => {
      this.failLink(`${messageOf(error)} Workers must reach each other's data ports: see --host and --advertise-host.`);
      return [];
    });
    if (this.isOver) return;
    const peers = links.map((link, subtask) => link && this.watch(link, subtask));
    const environment = {
      clock,
      log,
      storage,
      openStore,
      connectors,
      peers,
      fingerprint: this.environment.fingerprint?.(),
      redact: this.environment.redact,
      batchesMessages: true,
    };
    this.slot = new Slot(job, this.deployment.assignment, environment, (event) => this.emit(event));
    send({ type: 'linked' });
  }

  /** A broken link is told as just that, so that the job manager can prefer whatever broke it. */
  private watch(link: Link<DataMessage>, peer: number): Link<DataMessage> {
    const { subtask } = this.deployment.assignment;
    const onClose = (reason: string): void =>
      this.failLink(`Subtask ${subtask} lost its link to subtask ${peer}: ${reason}.`);
    return {
      send: (message) => link.send(message),
      listen: (onMessage) => link.listen(onMessage, onClose),
      // Links last until the slot is released.
      close() {},
    };
  }

  private failLink(message: string): void {
    this.fail({ retry: 'always', code: LINK_BROKEN, message, stack: null });
  }

  private emit(event: SlotEvent): void {
    if (event.type === 'failed') this.fail(event.failure);
    else if (!this.isOver) this.environment.send({ type: 'event', event });
  }

  private async release(): Promise<void> {
    if (this.isReleased) return;
    this.isReleased = true;
    await this.failing;
    try {
      await this.slot?.close();
    } catch (error) {
      this.environment.log.warn({}, `The slot did not close cleanly. ${messageOf(error)}`);
    }
    this.endpoint?.close();
    this.environment.exit();
  }
}
