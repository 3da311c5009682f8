import { maxOf } from '@sangam/base';

export interface LargeKey {
  readonly key: unknown;
  readonly bytes: number;
}

/** The keys of one operator that have grown to half of what a key may hold, so that users are told in time. */
export class LargeKeys {
  readonly fromBytes: number;
  private readonly keys = new Map<string, LargeKey>();

  constructor(limitBytes: number) {
    this.fromBytes = limitBytes / 2;
  }

  get largest(): LargeKey | undefined {
    const keys = [...this.keys.values()];
    const most = maxOf(keys, ({ bytes }) => bytes);
    return keys.find(({ bytes }) => bytes === most);
  }

  /** Called whenever something that is or was large has changed. `id` tells it from others. */
  note(id: string, bytes: number, readKey: () => unknown): void {
    if (bytes > this.fromBytes) this.keys.set(id, { key: this.keys.get(id)?.key ?? readKey(), bytes });
    else this.keys.delete(id);
  }
}
