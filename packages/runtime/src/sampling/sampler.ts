import type { SampleAnswer, SampledRecord, SampleRequest } from '@sangam/protocol';
import type { SlotEnvironment } from '../core/environment.ts';
import type { Tap, Tappable } from '../core/tap.ts';
import { excerptOf } from './excerpt.ts';

/** Records that come slowly are sent on without waiting for the rest. */
const SEND_AFTER_MS = 100;

interface Sampling {
  readonly request: SampleRequest;
  readonly answer: (answer: SampleAnswer) => void;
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

  start(request: SampleRequest, answer: Sampling['answer']): void {
    const { id, node, limit, waitMs } = request;
    const cancelDeadline = this.environment.clock.after(waitMs, () => this.end(id));
    this.samplings.set(id, { request, answer, unsent: [], wanted: limit, cancelSend() {}, cancelDeadline });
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

  private retap(node: number): void {
    const { subtask } = this;
    const { redact = (text) => text } = this.environment;
    const samplings = [...this.samplings.values()].filter(({ request }) => request.node === node);
    const tap: Tap = (output, value, time) => {
      const record = { subtask, output, timestamp: Number.isFinite(time) ? time : null, ...excerptOf(value, redact) };
      for (const sampling of samplings) this.add(sampling, record);
    };
    this.tappableOf(node)?.setTap(samplings.length > 0 ? tap : undefined);
  }

  private add(sampling: Sampling, record: SampledRecord): void {
    const isFirstUnsent = sampling.unsent.push(record) === 1;
    if (--sampling.wanted === 0) this.end(sampling.request.id);
    else if (isFirstUnsent)
      sampling.cancelSend = this.environment.clock.after(SEND_AFTER_MS, () => send(sampling, false));
  }
}

function send({ request, answer, unsent }: Sampling, isLast: boolean): void {
  answer({ id: request.id, records: unsent.splice(0), isLast });
}
