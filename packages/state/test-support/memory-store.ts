import type { Store, StoreEntry, StoreRange, StoreWrite } from '../src/store/store.ts';

/** A store with no I/O. */
export class MemoryStore implements Store {
  /** By key in latin1, whose order as a string is the order of the bytes. */
  readonly entries = new Map<string, Buffer>();
  private isClosed = false;

  async getMany(keys: readonly Buffer[]): Promise<(Buffer | undefined)[]> {
    this.checkOpen();
    return keys.map((key) => {
      const value = this.entries.get(key.toString('latin1'));
      return value && Buffer.from(value);
    });
  }

  async write(writes: readonly StoreWrite[]): Promise<void> {
    this.checkOpen();
    for (const { key, value } of writes) {
      if (value === undefined) this.entries.delete(key.toString('latin1'));
      else this.entries.set(key.toString('latin1'), Buffer.from(value));
    }
  }

  async scan(range: StoreRange, limitBytes: number): Promise<StoreEntry[]> {
    this.checkOpen();
    const found: StoreEntry[] = [];
    let bytes = 0;
    for (const [key, value] of this.entriesIn(range).sort(([a], [b]) => (a < b ? -1 : 1))) {
      found.push({ key: Buffer.from(key, 'latin1'), value: Buffer.from(value) });
      bytes += key.length + value.length;
      if (bytes >= limitBytes) break;
    }
    return found;
  }

  async deleteRange(range: StoreRange): Promise<void> {
    this.checkOpen();
    for (const [key] of this.entriesIn(range)) this.entries.delete(key);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    this.entries.clear();
  }

  private entriesIn(range: StoreRange): [string, Buffer][] {
    const start = range.start.toString('latin1');
    const end = range.end.toString('latin1');
    return [...this.entries].filter(([key]) => key >= start && key < end);
  }

  private checkOpen(): void {
    if (this.isClosed) throw new Error('The store is closed.');
  }
}
