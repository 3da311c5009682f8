import type { OutgoingBatch } from '../wire/write-requests.ts';

/** The output logs of one sink in one lineage: one for each subtask that there has ever been. */
export interface LogFamily {
  readonly name: string;
  /** Where the output goes. */
  readonly topic: string;
  readonly markerTopic: string;
}

/** A log's transactional id, which is also the key of its marker. */
export function logId(family: LogFamily, index: number): string {
  return `${family.name}:${index}`;
}

/** The markers of one family, by index, out of markers by key. */
export function markersOfFamily(family: LogFamily, all: ReadonlyMap<string, string>): Map<number, string> {
  const markers = new Map<number, string>();
  for (const [key, marker] of all) {
    const index = Number(key.slice(family.name.length + 1));
    if (key === logId(family, index)) markers.set(index, marker);
  }
  return markers;
}

/**
 * All that the commit protocol needs of Kafka. Any call may reject with SANGAM_UNAVAILABLE, and may then have been
 * carried out or still be. SANGAM_FENCED means that the log's id was initialised again, or that its transaction timed out.
 */
export interface Transactions {
  /** The committed markers, by index. It waits for no open transaction. */
  readMarkers(family: LogFamily): Promise<ReadonlyMap<number, string>>;
  /** Fences the log's earlier writers, and resolves when their last transaction has ended one way or the other. */
  initialise(family: LogFamily, index: number): Promise<Transactor>;
}

/** Runs one transaction after another. It is of no use after any failure. */
export interface Transactor {
  readonly timeoutMs: number;
  /** Adds to the open transaction, or opens one. It writes to the batches' headers. */
  send(batches: readonly OutgoingBatch[]): Promise<void>;
  /** Commits what was sent, if anything, together with a marker that replaces `previous`. */
  commit(marker: string, previous: string | undefined): Promise<void>;
}
