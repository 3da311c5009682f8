/** The reading methods of a `Map` that follow from its entries. */
export abstract class MapView {
  abstract entries(): IterableIterator<[unknown, unknown]>;

  *keys(): IterableIterator<unknown> {
    for (const [key] of this.entries()) yield key;
  }

  *values(): IterableIterator<unknown> {
    for (const [, value] of this.entries()) yield value;
  }

  forEach(visit: (value: unknown, key: unknown) => void): void {
    for (const [key, value] of this.entries()) visit(value, key);
  }

  [Symbol.iterator](): IterableIterator<[unknown, unknown]> {
    return this.entries();
  }
}
