import type { SampleAnswer, SampledRecord, SampleRequest } from '@sangam/protocol';
import type { SlotEnvironment } from '../core/environment.ts';
import type { Tap, Tappable } from '../core/tap.ts';
import { excerptOf } from './excerpt.ts';

/** Records that come slowly are sent on without waiting for the rest. */
const SEND_AFTER_MS = 100;
/** How long the next request of a series is waited for. A window's whole burst can fall between two of them. */
const BRIDGE_MS = 2000;

type Answer = (answer: SampleAnswer) => void;

interface Sampling {
  readonly request: SampleRequest;
  /** Null once it has been answered, while it only keeps records for the next request of its series. */
  answer: Answer | null;
  readonly unsent: SampledRecord[];
  wanted: number;
  cancelSend(): void;
  cancelDeadline(): void;
}

/** Takes samples of what a slot's operators give. Each ends by itself, when it is full or its time is up. */
export class Sampler {
  private readonly samplings = new Map<number, Sampling>();

  constructor(
    private readonly subtask: number,
    private readonly environment: Pick<SlotEnvironment, 'clock' | 'redact'>,
    private readonly tappableOf: (node: number) => Tappable | undefined,
  ) {}

  start(request: SampleRequest, answer: Answer): void {
    const { id, node, limit, waitMs } = request;
    const missed = this.takeOver(request);
    const cancelDeadline = this.environment.clock.after(waitMs, () => this.expire(sampling));
    const sampling: Sampling = { request, answer, unsent: [], wanted: limit, cancelSend() {}, cancelDeadline };
    this.samplings.set(id, sampling);
    for (const record of missed.slice(0, limit)) this.add(sampling, record);
    this.retap(node);
  }

  end(id: number): void {
    const sampling = this.samplings.get(id);
    if (sampling === undefined) return;
    this.samplings.delete(id);
    sampling.cancelSend();
    sampling.cancelDeadline();
    this.retap(sampling.request.node);
    send(sampling, true);
  }

  endAll(): void {
    for (const id of this.samplings.keys()) this.end(id);
  }

  private expire(sampling: Sampling): void {
    const { id, series } = sampling.request;
    if (series === undefined) {
      this.end(id);
      return;
    }
    sampling.cancelSend();
    send(sampling, true);
    sampling.answer = null;
    sampling.cancelDeadline = this.environment.clock.after(BRIDGE_MS, () => this.end(id));
  }

  /** Ends the last sampling of a request's series, and gives what has come since it was answered. */
  private takeOver({ node, series }: SampleRequest): SampledRecord[] {
    const last = [...this.samplings.values()].find(
      ({ request, answer }) => answer === null && request.series === series && request.node === node,
    );
    if (last === undefined) return [];
    this.end(last.request.id);
    return last.unsent;
  }

  private retap(node: number): void {
    const { subtask } = this;
    const { redact = (text) => text } = this.environment;
    const samplings = [...this.samplings.values()].filter(({ request, wanted }) => request.node === node && wanted > 0);
    const tap: Tap = (output, value, time) => {
      const record = { subtask, output, timestamp: Number.isFinite(time) ? time : null, ...excerptOf(value, redact) };
      for (const sampling of samplings) this.add(sampling, record);
    };
    this.tappableOf(node)?.setTap(samplings.length > 0 ? tap : undefined);
  }

  private add(sampling: Sampling, record: SampledRecord): void {
    const isFirstUnsent = sampling.unsent.push(record) === 1;
    const { request, answer } = sampling;
    if (--sampling.wanted > 0) {
      if (isFirstUnsent) sampling.cancelSend = this.environment.clock.after(SEND_AFTER_MS, () => send(sampling, false));
    } else if (answer === null) this.retap(request.node);
    else this.end(request.id);
  }
}

function send({ request, answer, unsent }: Sampling, isLast: boolean): void {
  answer?.({ id: request.id, records: unsent.splice(0), isLast });
}
