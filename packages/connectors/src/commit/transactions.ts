// All that the commit protocol needs of the system that a sink writes to.

/** The output logs of one sink in one lineage: one for each subtask that there has ever been. */
export interface LogFamily {
  /** Differs with the lineage, the target and the sink. */
  readonly name: string;
  /** Where the output goes, such as a table. */
  readonly target: string;
  /** Where the markers are kept. One transaction must be able to write both here and to the target. */
  readonly markerStore: string;
}

/** Rows in the system's own encoding. Checkpoints hold these bytes, so the encoding is a stored format. */
export interface RowBatch {
  /** Rows keep their order within a partition. A target that is not partitioned has only partition 0. */
  readonly partition: number;
  readonly bytes: Buffer;
}

/** Gathers one subtask's records into batches. */
export interface RowBatcher {
  /** Of all that `drain` would give, roughly. It is 0 only when there is nothing. */
  readonly bytes: number;
  /** Throws for a record that could never be written, so that no checkpoint comes to hold it. */
  add(record: unknown, eventTime: number): void;
  /** By rising partition, and in order within each. */
  drain(): RowBatch[];
}

/**
 * Any call may reject with SANGAM_UNAVAILABLE, and may then have been carried out or still be. SANGAM_FENCED means that
 * the log was fenced again, or that its transaction timed out. Neither method retries: the protocol does.
 */
export interface Transactions {
  /** The committed markers, by index. It waits for no open transaction. A log that was only fenced has none. */
  readMarkers(family: LogFamily): Promise<ReadonlyMap<number, string>>;
  /**
   * Shuts out the log's earlier transactors, and resolves when their last transaction has ended one way or the other.
   * A database can raise an epoch in the marker's row, and let each commit update that row only at its own epoch.
   */
  fence(family: LogFamily, index: number): Promise<Transactor>;
}

/** Runs one transaction after another. It is dropped after any failure, and what it leaves open must not commit. */
export interface Transactor {
  /** How long a transaction may stay open. A large commit is split to stay well within it. */
  readonly timeoutMs: number;
  /** Writes to the family's target in the open transaction, or opens one. It may change the batches' bytes. */
  send(batches: readonly RowBatch[]): Promise<void>;
  /** Commits what was sent, if anything, together with a marker that replaces `previous`. */
  commit(marker: string, previous: string | undefined): Promise<void>;
}

/** What a log is fenced by, and the key of its marker. */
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
