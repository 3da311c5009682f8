// The interval join with no engine: one thread, no checkpoints, no schemas, and no state beyond memory. Records wait as
// the text that was read, under a typed-array index, and are parsed again only when they match.
import { closeSync, mkdirSync, openSync, readdirSync, readSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { Order, Payment } from './data/records.ts';
import { paidOrder } from './data/rows.ts';

const CHUNK_BYTES = 256 * 1024;
const CAPACITY = 2 ** 18;
const MASK = CAPACITY - 1;

const params: Record<'left' | 'right' | 'output', string> & Record<'lowerMs' | 'upperMs' | 'outOfOrdernessMs', number> =
  JSON.parse(process.argv[2] ?? '');

/** A ring of lines in order of arrival, chained by key hash. Entries are numbered from 1, and expire from the tail. */
class Waiting {
  private readonly times = new Float64Array(CAPACITY);
  private readonly hashes = new Int32Array(CAPACITY);
  private readonly starts = new Int32Array(CAPACITY);
  private readonly previous = new Int32Array(CAPACITY);
  private readonly chunks = new Array<string>(CAPACITY).fill('');
  private readonly latest = new Int32Array(CAPACITY);
  private head = 1;
  private tail = 1;

  add(hash: number, time: number, chunk: string, start: number): void {
    if (this.head - this.tail === CAPACITY) throw new Error(`More than ${CAPACITY} records are waiting.`);
    const slot = this.head & MASK;
    this.times[slot] = time;
    this.hashes[slot] = hash;
    this.starts[slot] = start;
    this.chunks[slot] = chunk;
    this.previous[slot] = this.latest[hash & MASK] ?? 0;
    this.latest[hash & MASK] = this.head++;
  }

  /** The next entry with this hash and a time in range, or 0. Pass 0 to begin. */
  next(after: number, hash: number, from: number, to: number): number {
    let entry = (after === 0 ? this.latest[hash & MASK] : this.previous[after & MASK]) ?? 0;
    for (; entry >= this.tail; entry = this.previous[entry & MASK] ?? 0) {
      if (this.hashes[entry & MASK] !== hash) continue;
      const time = this.times[entry & MASK] ?? 0;
      if (time >= from && time <= to) return entry;
    }
    return 0;
  }

  line(entry: number): string {
    const chunk = this.chunks[entry & MASK] ?? '';
    const start = this.starts[entry & MASK];
    return chunk.slice(start, chunk.indexOf('\n', start));
  }

  dropBefore(time: number): void {
    while (this.tail < this.head && (this.times[this.tail & MASK] ?? 0) < time) this.chunks[this.tail++ & MASK] = '';
  }
}

function hashOf(key: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let index = 0; index < key.length; index++) hash = Math.imul(hash ^ key.charCodeAt(index), 0x01000193);
  return hash ^ (hash >>> 15);
}

const { lowerMs, upperMs } = params;
const orders = new Waiting();
const payments = new Waiting();
let rows = '';

function onOrder(chunk: string, start: number, end: number): number {
  const order: Order = JSON.parse(chunk.slice(start, end));
  const hash = hashOf(order.id);
  const [from, to] = [order.at + lowerMs, order.at + upperMs];
  for (let entry = payments.next(0, hash, from, to); entry > 0; entry = payments.next(entry, hash, from, to)) {
    emit(order, JSON.parse(payments.line(entry)));
  }
  orders.add(hash, order.at, chunk, start);
  return order.at;
}

function onPayment(chunk: string, start: number, end: number): number {
  const payment: Payment = JSON.parse(chunk.slice(start, end));
  const hash = hashOf(payment.orderId);
  const [from, to] = [payment.at - upperMs, payment.at - lowerMs];
  for (let entry = orders.next(0, hash, from, to); entry > 0; entry = orders.next(entry, hash, from, to)) {
    emit(JSON.parse(orders.line(entry)), payment);
  }
  payments.add(hash, payment.at, chunk, start);
  return payment.at;
}

function emit(order: Order, payment: Payment): void {
  if (order.id === payment.orderId) rows += `${JSON.stringify(paidOrder(order, payment))}\n`;
}

function open(directory: string, onLine: typeof onOrder) {
  return readdirSync(directory).map((name) => ({
    descriptor: openSync(join(directory, name), 'r'),
    position: 0,
    highestTime: Number.NEGATIVE_INFINITY,
    onLine,
  }));
}

mkdirSync(params.output, { recursive: true });
const output = openSync(join(params.output, 'part-0.jsonl'), 'w');
const files = new Set([...open(params.left, onOrder), ...open(params.right, onPayment)]);
const buffer = Buffer.allocUnsafe(CHUNK_BYTES);

while (files.size > 0) {
  const file = [...files].reduce((slowest, other) => (other.highestTime < slowest.highestTime ? other : slowest));
  const watermark = file.highestTime - params.outOfOrdernessMs - 1;
  orders.dropBefore(watermark - upperMs);
  payments.dropBefore(watermark + lowerMs);

  const read = readSync(file.descriptor, buffer, 0, CHUNK_BYTES, file.position);
  const wholeLineBytes = buffer.subarray(0, read).lastIndexOf('\n') + 1;
  if (wholeLineBytes === 0) files.delete(file);
  file.position += wholeLineBytes;
  const chunk = buffer.toString('utf8', 0, wholeLineBytes);
  for (let start = 0; start < chunk.length; ) {
    const end = chunk.indexOf('\n', start);
    file.highestTime = Math.max(file.highestTime, file.onLine(chunk, start, end));
    start = end + 1;
  }
  writeSync(output, rows);
  rows = '';
}
closeSync(output);
