import type { Clock, Link, Logger } from '@sangam/base';
import type { Connectors } from '@sangam/connectors';
import type { DataMessage } from '@sangam/protocol';
import type { Store } from '@sangam/state';
import type { Storage } from '@sangam/storage';

/** All that a slot knows of the world. */
export interface SlotEnvironment {
  readonly clock: Clock;
  /** For tests of a job: times the calls to other systems, which do not wait for a clock that a test holds still. */
  readonly callClock?: Clock;
  readonly log: Logger;
  /** The job's directory in checkpoint storage. */
  readonly storage: Storage;
  openStore(): Promise<Store>;
  readonly connectors: Connectors;
  /** The links to the attempt's other slots, by subtask. */
  readonly peers: readonly (Link<DataMessage> | undefined)[];
  /** Differs when the job's code or params do. Restored state is then compared with the job. */
  readonly fingerprint?: string | undefined;
  /** Takes the values of the job's secrets out of a text that is to be shown. */
  readonly redact?: ((text: string) => string) | undefined;
  /** For tests of a job: every record that is shared is copied, and not only a sample. */
  readonly checksEveryCall?: boolean;
  /** Whether small reads, and small messages to peers, may wait to go together. Not for a clock that a test holds still. */
  readonly batchesMessages?: boolean;
  /** For tests of a job: records move no watermark, and only `Slot.advanceWatermark` does. */
  readonly manualWatermarks?: boolean;
}
