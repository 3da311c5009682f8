import { keyText } from './types.ts';

interface Entry {
  readonly key: unknown;
  readonly value: unknown;
  readonly writtenAt: number;
}

/** Every kind of state as one list of entries. Each entry expires by itself, `ttlMs` after it was written. */
export class ModelState {
  #entries: Entry[] = [];

  constructor(
    private readonly descriptor: { readonly kind: string; readonly ttlMs: number | null },
    private readonly now: () => number,
  ) {}

  get #live(): Entry[] {
    return this.#entries.filter(({ writtenAt }) => this.now() < writtenAt + (this.descriptor.ttlMs ?? Infinity));
  }

  get size(): number {
    return this.#live.length;
  }

  get(key?: unknown): unknown {
    return this.#live.find((entry) => keyText(entry.key) === keyText(key))?.value;
  }

  has(key: unknown): boolean {
    return this.get(key) !== undefined;
  }

  set(...args: unknown[]): void {
    const [key, value] = this.descriptor.kind === 'value' ? [undefined, args[0]] : args;
    this.delete(key);
    this.#entries.push({ key, value, writtenAt: this.now() });
  }

  add(value: unknown): void {
    this.#entries.push({ key: null, value, writtenAt: this.now() });
  }

  delete(key: unknown): boolean {
    const existed = this.has(key);
    this.#entries = this.#entries.filter((entry) => keyText(entry.key) !== keyText(key));
    return existed;
  }

  clear(): void {
    this.#entries = [];
  }

  *[Symbol.iterator](): Generator<unknown> {
    for (const { key, value } of this.#live) yield this.descriptor.kind === 'list' ? value : [key, value];
  }
}
