import {
  ByteWriter,
  beginEntry,
  Chunk,
  endEntry,
  KeyEncoder,
  keyGroupsOf,
  lengthAt,
  writeValue,
} from '@sangam/records';
import { DataFileWriter } from '@sangam/storage';
import { MemoryStorage } from '../../storage/test-support/memory-storage.ts';
import { StateBackend } from '../src/state-backend.ts';
import { StateSpace } from '../src/state-space.ts';
import { MemoryStore } from './memory-store.ts';

export const KEY_GROUPS = 8;

export const log = (name: string, version = 1) => ({ name, version });

/** Pauses after every third step. */
let steps = 0;
const backpressure = { mustPause: () => ++steps % 3 === 0, pause: async () => {} };

/** One entry in a chunk of its own. Keys that differ only after a `#` are given the same hash. */
export function entry(key: string, time: number, value: unknown) {
  const encoder = new KeyEncoder();
  encoder.encode(key.split('#')[0]);
  const { hash } = encoder;
  encoder.encode(key);
  const writer = new ByteWriter();
  beginEntry(writer, hash, time, encoder.writer.length, 0);
  writer.copy(encoder.writer.chunk, 0, encoder.writer.length);
  writeValue(writer, value);
  endEntry(writer, 0);
  return { chunk: new Chunk(writer.take()), at: 0 };
}

export function batchOf(entries: { chunk: Chunk }[]) {
  const chunk = new Chunk(Buffer.concat(entries.map(({ chunk }) => chunk.bytes)));
  return { chunk, start: 0, end: chunk.bytes.length };
}

export function offsetsOf({ chunk, start, end }): number[] {
  const offsets: number[] = [];
  for (let at = start; at < end; at += lengthAt(chunk, at)) offsets.push(at);
  return offsets;
}

/** One subtask's state through its checkpoints and restores. Files that a checkpoint does not list are deleted. */
export class Subtask<T> {
  storage = new MemoryStorage();
  store = new MemoryStore();
  space!: StateSpace;
  state!: T;
  private attempt = 0;

  constructor(
    private readonly make: (space: StateSpace) => T,
    private readonly budgetBytes = 32 * 1024,
  ) {
    this.open([]);
  }

  async checkpoint() {
    const saved = await (await this.space.snapshot()).durable;
    const listed = new Set(saved.files.map(({ name }) => name));
    await this.storage.delete((await this.storage.list('')).filter((name) => !listed.has(name)));
    return JSON.parse(JSON.stringify(saved));
  }

  async restore(saved, subtask = 0, parallelism = 1, mayLapse?) {
    this.open(saved, subtask, parallelism);
    await this.space.restore(mayLapse);
  }

  async restart() {
    await this.restore([await this.checkpoint()]);
  }

  private open(saved, subtask = 0, parallelism = 1) {
    this.store = new MemoryStore();
    const backend = new StateBackend({
      store: this.store,
      storage: this.storage,
      files: new DataFileWriter(this.storage, { epoch: 0, number: this.attempt++ }, subtask),
      keyGroups: KEY_GROUPS,
      groups: keyGroupsOf(subtask, parallelism, KEY_GROUPS),
      budgetBytes: this.budgetBytes,
    });
    this.space = new StateSpace(backend, {
      operatorId: 'op',
      restored: saved,
      firstCheckpointId: 1,
      isKeyed: true,
      backpressure,
    });
    this.state = this.make(this.space);
  }
}
