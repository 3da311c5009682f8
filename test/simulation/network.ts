import type { Link } from '@sangam/base';
import type { SimulatedProcess } from './world.ts';

/** After this long without an answer, keepalive breaks a link. */
const SILENCE_MS = { control: 6000, data: 13_000 };
const PING_INTERVAL_MS = 2000;

/** A pipe between a parent and its child is slow at times, but never breaks. */
export type LinkKind = 'pipe' | 'control' | 'data';

class End<Out, In> implements Link<Out, In> {
  peer!: End<In, Out>;
  /** Whether what is sent from this end vanishes. */
  isCut = false;
  private isClosed = false;
  private arrivesAtMs = 0;
  private readonly early: (() => void)[] = [];
  private listener: { onMessage(message: In): void; onClose(reason: string): void } | undefined;

  constructor(
    readonly process: SimulatedProcess,
    private readonly kind: LinkKind,
  ) {}

  send(message: Out): void {
    const { process, peer, kind } = this;
    if (this.isClosed) return;
    process.risk(0.05);
    if (!process.isAlive) return;
    if (kind !== 'pipe' && !this.isCut) this.riskLink(SILENCE_MS[kind]);
    // Frames are immutable and hold Buffers. Everything else goes through JSON, as it does between real processes.
    const copy = kind === 'data' ? message : JSON.parse(JSON.stringify(message));
    this.transmit(() => peer.listener?.onMessage(copy));
  }

  listen(onMessage: (message: In) => void, onClose: (reason: string) => void): void {
    this.process.after(0, () => {
      this.listener = { onMessage, onClose };
      for (const arrival of this.early.splice(0)) this.arrive(arrival);
    });
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.transmit(() => this.peer.break('the other end closed the link'));
  }

  /** Both ends lose all that follows, and each finds out in its own time. */
  private cut(soonestMs: number, latestMs: number): void {
    for (const end of [this, this.peer]) {
      end.isCut = true;
      const delayMs = end.process.world.random.int(soonestMs, latestMs);
      end.process.after(delayMs, () => end.arrive(() => end.break('the link broke')));
    }
  }

  private riskLink(silenceMs: number): void {
    const { world, name } = this.process;
    const isPeerSilent = this.peer.process.frozenUntilMs > world.nowMs + silenceMs;
    if (isPeerSilent) this.cut(silenceMs, silenceMs + PING_INTERVAL_MS);
    else if (world.strikes(world.rates.brokenLink, 'broken stream', name)) this.cut(1, 10);
    else if (world.strikes(world.rates.brokenLink, 'lost messages', name)) this.cut(1, silenceMs);
  }

  private transmit(arrival: () => void): void {
    const { world, name } = this.process;
    if (this.isCut) return;
    const isSlow = world.strikes(world.rates.slowMessage, 'delayed message', name);
    const delayMs = world.random.next() * (isSlow ? world.random.pick([50, 500, 3000]) : 4);
    // A hair later than the one before it, whatever the rounding.
    this.arrivesAtMs = Math.max(this.arrivesAtMs + 1e-6, world.nowMs + delayMs);
    this.peer.process.after(this.arrivesAtMs - world.nowMs, () => this.peer.arrive(arrival));
  }

  private arrive(arrival: () => void): void {
    if (this.listener === undefined) this.early.push(arrival);
    else if (!this.isClosed) arrival();
  }

  private break(reason: string): void {
    this.isClosed = true;
    this.listener?.onClose(reason);
  }
}

/** A link that delays its messages, may lose all from some point on, and closes when a process dies. */
export function simulatedLink<A, B = A>(
  first: SimulatedProcess,
  second: SimulatedProcess,
  kind: LinkKind,
): [Link<A, B>, Link<B, A>] {
  const ends: [End<A, B>, End<B, A>] = [new End(first, kind), new End(second, kind)];
  ends[0].peer = ends[1];
  ends[1].peer = ends[0];
  for (const end of ends) end.process.onDeath(() => end.close());
  return ends;
}
