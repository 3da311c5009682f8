import type { KafkaSink, SinkDescription } from '@sangam/api';
import { type Clock, SangamError, sleep } from '@sangam/base';
import { splitBatches, stampBatch } from '../src/kafka/records/batch.ts';
import { RecordIndex, RecordScanner } from '../src/kafka/records/record-index.ts';
import { type Destination, KafkaSinkDriver } from '../src/kafka/sink/sink-driver.ts';
import { type LogFamily, logId, markersOfFamily, type Transactor } from '../src/kafka/sink/transactions.ts';
import type { OutgoingBatch } from '../src/kafka/wire/write-requests.ts';
import type { SinkContext, SinkDriver } from '../src/sink-driver.ts';

export type Operation = 'describe' | 'read' | 'initialise' | 'send' | 'commit' | 'deliver';

export interface Fate {
  /** How long the request takes to reach the broker. It is carried out even if its sender has closed since. */
  readonly delayMs?: number;
  /** `lost`: it never arrives. `unanswered`: it is carried out. `late`: the sender gives up first, and then it is. */
  readonly failure?: 'lost' | 'unanswered' | 'late' | undefined;
}

export interface SimulatedMessage {
  readonly topic: string;
  readonly partition: number;
  readonly value: string;
}

interface TransactionalId {
  epoch: number;
  open: { readonly messages: SimulatedMessage[]; readonly expiresAtMs: number } | undefined;
}

/** Kafka's transactions in memory, with epochs, time-outs and uncertain outcomes. It draws no random numbers itself. */
export class SimulatedKafka {
  /** Decides what becomes of each request. `id` is the transactional id, or else the topic or family. */
  fate: (operation: Operation, id: string) => Fate = () => ({});
  /** The committed markers by transactional id. */
  readonly markers = new Map<string, string>();
  /** Of every topic. */
  partitions = 3;
  /** Turn it off to see a test fail. */
  fences = true;
  private readonly messages: SimulatedMessage[] = [];
  private readonly ids = new Map<string, TransactionalId>();

  constructor(private readonly clock: Clock) {}

  /** What a read-committed client finds, in the order of the commits. */
  committed(topic: string): SimulatedMessage[] {
    return this.messages.filter((message) => message.topic === topic);
  }

  /** The production driver for a `toKafka` description. Small chunks make a checkpoint's output span several. */
  driver(description: SinkDescription, context: SinkContext, chunkBytes = 200): SinkDriver {
    const sink = description as KafkaSink;
    return new KafkaSinkDriver(sink, context, this.connect(sink, context.clock), chunkBytes);
  }

  /** Answers come on the client's own clock, so a client that is frozen or dead hears nothing. */
  private connect({ transactionTimeoutMs: timeoutMs }: KafkaSink, clientClock: Clock): Destination {
    let isClosed = false;
    const call = async <T>(operation: Operation, id: string, act: () => T): Promise<T> => {
      const silence = new SangamError('SANGAM_UNAVAILABLE', `The simulated broker did not answer ${operation}.`);
      if (isClosed) throw silence;
      const { delayMs = 0, failure } = this.fate(operation, id);
      const outcome = sleep(this.clock, delayMs).then(() => (failure === 'lost' ? Promise.reject(silence) : act()));
      const arrived = outcome.catch(() => {});
      if (failure !== 'late') await arrived;
      await sleep(clientClock, 0);
      if (failure !== undefined || isClosed) throw silence;
      return outcome;
    };

    const transactor = (id: string, epoch: number): Transactor => ({
      timeoutMs,
      send: (batches) => call('send', id, () => void this.transaction(id, epoch, timeoutMs).push(...decode(batches))),
      commit: async (marker) => {
        // The marker's write opens the transaction, so a commit that comes late cannot open one.
        await call('send', id, () => this.transaction(id, epoch, timeoutMs));
        await call('commit', id, () => end(id, epoch, marker));
      },
    });
    const end = (id: string, epoch: number, marker: string): void => {
      this.messages.push(...this.transaction(id, epoch, timeoutMs));
      this.markers.set(id, marker);
      this.stateOf(id).open = undefined;
    };

    return {
      transactions: {
        readMarkers: (family: LogFamily) => call('read', family.name, () => markersOfFamily(family, this.markers)),
        initialise: (family, index) =>
          call('initialise', logId(family, index), () => {
            const state = this.stateOf(logId(family, index));
            state.open = undefined;
            return transactor(logId(family, index), ++state.epoch);
          }),
      },
      reach: async () => {},
      ensureTopic: ({ topic }) => call('describe', topic, () => ({ partitions: this.partitions, config: new Map() })),
      deliver: (batches) => call('deliver', batches[0]?.topic ?? '', () => void this.messages.push(...decode(batches))),
      close() {
        isClosed = true;
      },
    };
  }

  private stateOf(id: string): TransactionalId {
    const state = this.ids.get(id) ?? { epoch: 0, open: undefined };
    this.ids.set(id, state);
    // Like a broker, it aborts a transaction that has timed out and raises the epoch.
    if (state.open !== undefined && this.clock.elapsedMs() > state.open.expiresAtMs) {
      state.open = undefined;
      state.epoch++;
    }
    return state;
  }

  private transaction(id: string, epoch: number, timeoutMs: number): SimulatedMessage[] {
    const state = this.stateOf(id);
    if (this.fences && epoch !== state.epoch) {
      throw new SangamError('SANGAM_FENCED', `${id} has epoch ${state.epoch}, not ${epoch}.`);
    }
    state.open ??= { messages: [], expiresAtMs: this.clock.elapsedMs() + timeoutMs };
    return state.open.messages;
  }
}

function decode(batches: readonly OutgoingBatch[]): SimulatedMessage[] {
  return batches.flatMap(({ topic, partition, bytes }) => {
    stampBatch(bytes, { transactionalId: 'simulated', producerId: 0, epoch: 0 }, 0, 0);
    const index = new RecordIndex();
    for (const batch of splitBatches(bytes)) new RecordScanner(batch).scan(index, 0, Infinity, Infinity);
    return Array.from({ length: index.count }, (_, at) => ({ topic, partition, value: index.value(at).toString() }));
  });
}
