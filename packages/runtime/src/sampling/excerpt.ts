import { inspect, types } from 'node:util';
import { stringifyJson } from '@sangam/connectors';
import type { SampledRecord } from '@sangam/protocol';

/** In characters of names and values. Escapes can make the text a few times longer. */
const RECORD_BUDGET = 2000;
/** So that one large field leaves room for those after it. */
const LONGEST_TEXT = 500;
const MOST_ITEMS = 50;
const MOST_BYTES = 48;
const MAX_DEPTH = 8;
/** What a value costs besides its text. */
const VALUE_COST = 8;
const LARGEST_BIGINT = 10n ** BigInt(LONGEST_TEXT);
const MORE = '…';

const ON_ONE_LINE = { breakLength: Number.POSITIVE_INFINITY, compact: true, depth: null };

export type Excerpt = Pick<SampledRecord, 'text' | 'json' | 'isTruncated'>;

/** Shows any value in bounded space. It runs none of the value's getters or methods, and never throws. */
export function excerptOf(value: unknown, redact: (text: string) => string): Excerpt {
  try {
    const trimmer = new Trimmer(redact);
    const copy = trimmer.copy(value, 0);
    return { text: inspect(copy, ON_ONE_LINE), json: stringifyJson(copy), isTruncated: trimmer.isTruncated };
  } catch {
    // A proxy can throw at any touch.
    return { text: '[unreadable]', json: 'null', isTruncated: true };
  }
}

/** Copies a value as plain data, until its budget is spent. */
class Trimmer {
  isTruncated = false;
  private budget = RECORD_BUDGET;

  constructor(private readonly redact: (text: string) => string) {}

  copy(value: unknown, depth: number): unknown {
    this.budget -= VALUE_COST;
    if (typeof value === 'string') return this.text(value);
    if (typeof value === 'function' || typeof value === 'symbol') return `[${typeof value}]`;
    if (typeof value === 'bigint') return this.bigint(value);
    if (typeof value !== 'object' || value === null) return value;
    if (types.isDate(value)) return new Date(value);
    if (types.isNativeError(value)) return this.text(`${value.name}: ${value.message}`);
    if (types.isUint8Array(value)) return this.bytes(value);
    if (depth >= MAX_DEPTH) return this.omit();
    const item = (inner: unknown): unknown => this.copy(inner, depth + 1);
    if (Array.isArray(value) || types.isTypedArray(value)) return this.some<unknown, unknown>(value, item, MORE);
    if (types.isSet(value)) return new Set(this.some(value, item, MORE));
    if (types.isMap(value)) {
      return new Map(this.some(value, ([key, inner]): [unknown, unknown] => [item(key), item(inner)], [MORE, MORE]));
    }
    const field = (name: string): [string, unknown] => {
      const property = Object.getOwnPropertyDescriptor(value, name);
      return [this.text(name), item(property?.get ? '[getter]' : property?.value)];
    };
    return Object.fromEntries(this.some(Object.keys(value), field, [MORE, MORE], Number.POSITIVE_INFINITY));
  }

  private some<Item, Copy>(items: Iterable<Item>, copy: (item: Item) => Copy, more: Copy, most = MOST_ITEMS): Copy[] {
    const copies: Copy[] = [];
    for (const item of items) {
      if (this.budget <= 0 || copies.length === most) {
        this.isTruncated = true;
        return [...copies, more];
      }
      copies.push(copy(item));
    }
    return copies;
  }

  /** Secrets are replaced first, since a cut could leave the start of one. */
  private text(whole: string): string {
    const text = this.redact(whole);
    this.budget -= Math.min(text.length, LONGEST_TEXT);
    if (text.length <= LONGEST_TEXT) return text;
    return text.slice(0, LONGEST_TEXT).replace(/[\ud800-\udbff]$/, '') + this.omit();
  }

  private bigint(value: bigint): bigint | string {
    if (value >= LARGEST_BIGINT || value <= -LARGEST_BIGINT) return this.omit();
    this.budget -= String(value).length;
    return value;
  }

  private bytes(bytes: Uint8Array): Buffer {
    this.isTruncated ||= bytes.length > MOST_BYTES;
    const start = Buffer.from(bytes.subarray(0, MOST_BYTES));
    this.budget -= 3 * start.length;
    return start;
  }

  private omit(): string {
    this.isTruncated = true;
    return MORE;
  }
}
