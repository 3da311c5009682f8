import { type Clock, SangamError, sleep } from '@sangam/base';
import {
  type LogFamily,
  logId,
  markersOfFamily,
  type RowBatch,
  type Transactions,
  type Transactor,
} from '../../src/commit/transactions.ts';

export type Operation = 'describe' | 'read' | 'fence' | 'send' | 'commit' | 'deliver';

export interface Fate {
  /** How long the request takes to reach the store. It is carried out even if its sender has closed since. */
  readonly delayMs?: number;
  /** `lost`: it never arrives. `unanswered`: it is carried out. `late`: the sender gives up first, and then it is. */
  readonly failure?: 'lost' | 'unanswered' | 'late' | undefined;
}

export interface SimulatedRow {
  readonly target: string;
  readonly partition: number;
  readonly value: string;
}

interface LogWriter {
  epoch: number;
  open: { readonly rows: SimulatedRow[]; readonly expiresAtMs: number } | undefined;
}

/** A transactional store in memory, with epochs, time-outs and uncertain outcomes. It draws no random numbers itself. */
export class SimulatedStore {
  /** Decides what becomes of each request. `id` is the log's id, or else the target or family. */
  fate: (operation: Operation, id: string) => Fate = () => ({});
  /** The committed markers by log id. */
  readonly markers = new Map<string, string>();
  /** Of every target. */
  partitions = 3;
  /** Turn it off to see a test fail. */
  fences = true;
  private readonly rows: SimulatedRow[] = [];
  private readonly ids = new Map<string, LogWriter>();

  constructor(private readonly clock: Clock) {}

  /** What a read-committed client finds, in the order of the commits. */
  committed(target: string): SimulatedRow[] {
    return this.rows.filter((row) => row.target === target);
  }

  /** The committed rows as numbers, sorted. */
  numbers(target: string): number[] {
    return this.committed(target)
      .map(({ value }) => Number(value))
      .sort((a, b) => a - b);
  }

  /** Answers come on the client's own clock, so a client that is frozen or dead hears nothing. */
  connect(timeoutMs: number, clientClock: Clock, decode: (bytes: Buffer) => string[]) {
    const rowsOf = (target: string, batches: readonly RowBatch[]): SimulatedRow[] =>
      batches.flatMap(({ partition, bytes }) => decode(bytes).map((value) => ({ target, partition, value })));
    let isClosed = false;
    const call = async <T>(operation: Operation, id: string, act: () => T): Promise<T> => {
      const silence = new SangamError('SANGAM_UNAVAILABLE', `The simulated store did not answer ${operation}.`);
      if (isClosed) throw silence;
      const { delayMs = 0, failure } = this.fate(operation, id);
      const outcome = sleep(this.clock, delayMs).then(() => (failure === 'lost' ? Promise.reject(silence) : act()));
      const arrived = outcome.catch(() => {});
      if (failure !== 'late') await arrived;
      await sleep(clientClock, 0);
      if (failure !== undefined || isClosed) throw silence;
      return outcome;
    };

    const transactor = ({ target }: LogFamily, id: string, epoch: number): Transactor => ({
      timeoutMs,
      send: (batches) =>
        call('send', id, () => void this.transaction(id, epoch, timeoutMs).push(...rowsOf(target, batches))),
      commit: async (marker) => {
        // The marker's write opens the transaction, so a commit that comes late cannot open one.
        await call('send', id, () => this.transaction(id, epoch, timeoutMs));
        await call('commit', id, () => end(id, epoch, marker));
      },
    });
    const end = (id: string, epoch: number, marker: string): void => {
      this.rows.push(...this.transaction(id, epoch, timeoutMs));
      this.markers.set(id, marker);
      this.stateOf(id).open = undefined;
    };

    const transactions: Transactions = {
      readMarkers: (family) => call('read', family.name, () => markersOfFamily(family, this.markers)),
      fence: (family, index) =>
        call('fence', logId(family, index), () => {
          const state = this.stateOf(logId(family, index));
          state.open = undefined;
          return transactor(family, logId(family, index), ++state.epoch);
        }),
    };
    return {
      transactions,
      describe: (target: string) => call('describe', target, () => ({ partitions: this.partitions })),
      /** Writes outside any transaction. */
      deliver: (target: string, batches: readonly RowBatch[]) =>
        call('deliver', target, () => void this.rows.push(...rowsOf(target, batches))),
      close() {
        isClosed = true;
      },
    };
  }

  private stateOf(id: string): LogWriter {
    const state = this.ids.get(id) ?? { epoch: 0, open: undefined };
    this.ids.set(id, state);
    // It aborts a transaction that has timed out and raises the epoch.
    if (state.open !== undefined && this.clock.elapsedMs() > state.open.expiresAtMs) {
      state.open = undefined;
      state.epoch++;
    }
    return state;
  }

  private transaction(id: string, epoch: number, timeoutMs: number): SimulatedRow[] {
    const state = this.stateOf(id);
    if (this.fences && epoch !== state.epoch) {
      throw new SangamError('SANGAM_FENCED', `${id} has epoch ${state.epoch}, not ${epoch}.`);
    }
    state.open ??= { rows: [], expiresAtMs: this.clock.elapsedMs() + timeoutMs };
    return state.open.rows;
  }
}
