import type { Clock, Logger } from '@sangam/base';
import { Random } from './random.ts';

const START_OF_TIME = Date.UTC(2025, 0, 1);

interface Timer {
  readonly atMs: number;
  run: (() => void) | undefined;
}

/** How likely each fault is at each chance that it gets. All are 0 in a calm world. */
export interface FaultRates {
  /** A process dies or freezes just as it writes or sends something. */
  crash: number;
  freeze: number;
  slowMessage: number;
  brokenLink: number;
  slowStorage: number;
  failedStorage: number;
  failedBroker: number;
}

export const NO_FAULTS: FaultRates = {
  crash: 0,
  freeze: 0,
  slowMessage: 0,
  brokenLink: 0,
  slowStorage: 0,
  failedStorage: 0,
  failedBroker: 0,
};

/** Simulated time. Events run one at a time, each with all the promise callbacks that it sets off. */
export class World {
  nowMs = 0;
  rates = NO_FAULTS;
  readonly random: Random;
  /** How often each kind of fault has struck. */
  readonly faults = new Map<string, number>();
  /** Latest first. */
  private readonly timers: Timer[] = [];
  private violation: string | undefined;

  constructor(
    seed: number,
    private readonly onTrace: (line: string) => void = () => {},
  ) {
    this.random = new Random(seed);
  }

  after(delayMs: number, run: () => void): () => void {
    const timer: Timer = { atMs: this.nowMs + Math.max(0, delayMs), run };
    const later = this.timers.findLastIndex((other) => other.atMs > timer.atMs);
    this.timers.splice(later + 1, 0, timer);
    return () => {
      timer.run = undefined;
    };
  }

  sleep(delayMs: number): Promise<void> {
    return new Promise((resolve) => this.after(delayMs, resolve));
  }

  /** Ends the run with an error. */
  violate(what: string): void {
    this.violation ??= what;
  }

  /** Lets time pass until the promise settles. */
  async run<T>(work: Promise<T>, limitMs = 600_000): Promise<T> {
    let isSettled = false;
    const settle = (): void => {
      isSettled = true;
    };
    work.then(settle, settle);
    // It would end a real process.
    const onRejection = (error: Error): void => this.violate(`Nothing caught ${error.stack}`);
    process.on('unhandledRejection', onRejection);
    try {
      await this.advance(() => isSettled, this.nowMs + limitMs);
      return await work;
    } finally {
      process.off('unhandledRejection', onRejection);
    }
  }

  private async advance(isDone: () => boolean, deadlineMs: number): Promise<void> {
    for (;;) {
      await new Promise(setImmediate);
      if (this.violation !== undefined) throw new Error(this.violation);
      if (isDone()) return;
      let timer = this.timers.pop();
      while (timer !== undefined && timer.run === undefined) timer = this.timers.pop();
      if (timer === undefined || timer.atMs > deadlineMs) throw new Error(`No end came by ${deadlineMs} simulated ms.`);
      this.nowMs = timer.atMs;
      timer.run?.();
    }
  }

  /** Tells whether a fault strikes now, and notes it if so. */
  strikes(rate: number, fault: string, where: string): boolean {
    if (rate === 0 || !this.random.chance(rate)) return false;
    this.faults.set(fault, (this.faults.get(fault) ?? 0) + 1);
    this.trace(where, `FAULT ${fault}`);
    return true;
  }

  trace(who: string, what: string): void {
    this.onTrace(`${this.nowMs.toFixed(1).padStart(9)} ${who}: ${what}`);
  }
}

/** A simulated process. Nothing reaches it while it is frozen, or after it has died. */
export class SimulatedProcess {
  isAlive = true;
  frozenUntilMs = 0;
  readonly clock: Clock;
  readonly log: Logger;
  private readonly deathWatchers = new Set<() => void>();
  private readonly held: (() => void)[] = [];
  private computedMs = 0;

  constructor(
    readonly world: World,
    readonly name: string,
  ) {
    this.clock = {
      now: () => START_OF_TIME + Math.floor(world.nowMs),
      // Computing takes no simulated time, so this jumps now and then to make tasks use up their time slices.
      elapsedMs: () => {
        if (world.random.chance(0.02)) this.computedMs += 10;
        return world.nowMs + this.computedMs;
      },
      after: (delayMs, callback) => this.after(delayMs, callback),
      yield: () => this.sleep(world.random.next()),
    };
    const write = (fields: { failure?: string }, message: string): void => {
      world.trace(name, message);
      if (fields.failure === 'SANGAM_INTERNAL' && this.isAlive) world.violate(`${name}: ${message}`);
    };
    this.log = { debug: write, info: write, warn: write, error: write, child: () => this.log };
  }

  after(delayMs: number, callback: () => void): () => void {
    let isCancelled = false;
    const cancel = this.world.after(delayMs, () => this.deliver(() => isCancelled || callback()));
    return () => {
      isCancelled = true;
      cancel();
    };
  }

  sleep(delayMs: number): Promise<void> {
    return new Promise((resolve) => this.after(delayMs, resolve));
  }

  /** Runs something in the process as soon as it can run, in order. */
  deliver(callback: () => void): void {
    if (!this.isAlive) return;
    if (this.held.length === 0 && this.world.nowMs >= this.frozenUntilMs) callback();
    else if (this.held.push(callback) === 1) this.thaw();
  }

  freeze(durationMs: number): void {
    this.frozenUntilMs = Math.max(this.frozenUntilMs, this.world.nowMs + durationMs);
  }

  kill(): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    for (const watcher of this.deathWatchers) watcher();
  }

  onDeath(watcher: () => void): void {
    if (this.isAlive) this.deathWatchers.add(watcher);
    else watcher();
  }

  /** A step that others can see. The process may die or freeze at it. */
  risk(weight = 1): void {
    const { world, name } = this;
    if (!this.isAlive) return;
    const role = name.split('-')[0];
    if (world.strikes(world.rates.crash * weight, `${role} crash`, name)) this.kill();
    else if (world.strikes(world.rates.freeze * weight, `${role} freeze`, name)) {
      this.freeze(world.random.pick([300, 3000, 9000, 20_000]));
    }
  }

  private thaw(): void {
    this.world.after(this.frozenUntilMs - this.world.nowMs, () => {
      if (!this.isAlive) return;
      if (this.world.nowMs >= this.frozenUntilMs) this.held.shift()?.();
      if (this.held.length > 0) this.thaw();
    });
  }
}
