import type { StateDescriptor } from '@sangam/api';
import { SangamError } from '@sangam/base';
import type { EntryRef } from '@sangam/records';
import {
  ByteReader,
  ByteWriter,
  beginEntry,
  type Chunk,
  lengthAt,
  readValue,
  restampEntry,
  sideAt,
  valueStartAt,
  writeValue,
} from '@sangam/records';
import type { LogId } from '@sangam/state';
import { type ChangeLog, type Durable, RewriteSchedule, type StateSpace } from '@sangam/state';
import type { Calls } from '../core/calls.ts';
import { userFailure } from '../core/user-function.ts';
import { identityOf } from '../keyed-process/map-key.ts';
import { MapView } from '../keyed-process/map-view.ts';

type Pair = [key: unknown, value: unknown];

/** The side of an entry whose key goes to the end of its map, so that a restore gives the same order of iteration. */
const AT_THE_END = 2;

class ReadableMap extends MapView {
  constructor(
    private readonly name: string,
    protected readonly pairs: Map<unknown, Pair>,
  ) {
    super();
  }

  get size(): number {
    return this.pairs.size;
  }

  get(key: unknown): unknown {
    return this.pairs.get(identityOf(key))?.[1];
  }

  has(key: unknown): boolean {
    return this.pairs.has(identityOf(key));
  }

  *entries(): IterableIterator<Pair> {
    for (const [key, value] of this.pairs.values()) yield [key, value];
  }

  set(_key: unknown, _value: unknown): this {
    throw this.readOnly();
  }

  delete(_key: unknown): boolean {
    throw this.readOnly();
  }

  clear(): void {
    throw this.readOnly();
  }

  private readOnly(): TypeError {
    return new TypeError(`Only the broadcast function may change the broadcast state "${this.name}".`);
  }
}

/** Values are kept as objects. One that is read here may be changed in place, so reading counts as a change too. */
class WritableMap extends ReadableMap {
  /** The keys to look at in the next checkpoint, by identity. Those that are new come in the order of the map. */
  readonly touched = new Map<unknown, unknown>();
  /** The identities among them that have gone to the end of the map. */
  readonly inserted = new Set<unknown>();

  constructor(
    private readonly calls: Calls,
    ...readable: ConstructorParameters<typeof ReadableMap>
  ) {
    super(...readable);
  }

  override get(key: unknown): unknown {
    if (this.has(key)) this.touch(key);
    return super.get(key);
  }

  override *entries(): IterableIterator<Pair> {
    for (const pair of super.entries()) {
      this.touch(pair[0]);
      yield pair;
    }
  }

  override set(key: unknown, value: unknown): this {
    this.calls.requireOpen('broadcast state');
    const identity = identityOf(key);
    if (!this.pairs.has(identity)) {
      this.touched.delete(identity);
      this.inserted.add(identity);
    }
    this.pairs.set(this.touch(key), [key, value]);
    return this;
  }

  override delete(key: unknown): boolean {
    this.calls.requireOpen('broadcast state');
    return this.has(key) && this.pairs.delete(this.touch(key));
  }

  override clear(): void {
    this.calls.requireOpen('broadcast state');
    for (const [key] of this.pairs.values()) this.touch(key);
    this.pairs.clear();
  }

  private touch(key: unknown): unknown {
    const identity = identityOf(key);
    this.touched.set(identity, key);
    return identity;
  }
}

interface NamedMap {
  readonly pairs: Map<unknown, Pair>;
  readonly readable: ReadableMap;
  readonly writable: WritableMap;
}

/** An operator's broadcast state. Every subtask holds all of it in memory, and the first one saves it for all. */
export class BroadcastStates implements Durable {
  private readonly maps = new Map<string, NamedMap>();
  private readonly log: ChangeLog;
  private readonly rewrites: RewriteSchedule;
  private readonly writer = new ByteWriter();
  /** Of the live entries in the checkpoint under way: all of the state in a rewrite, and a part of it otherwise. */
  private writtenBytes = 0;

  constructor(
    private readonly space: StateSpace,
    log: LogId,
    private readonly calls: Calls,
  ) {
    this.log = space.openLog(log, this, 'replicated');
    this.rewrites = new RewriteSchedule(space, log.name, this.log);
  }

  get size(): number {
    return [...this.maps.values()].reduce((sum, { pairs }) => sum + pairs.size, 0);
  }

  readable(descriptor: StateDescriptor): object {
    return this.mapOf(this.nameOf(descriptor)).readable;
  }

  writable(descriptor: StateDescriptor): object {
    return this.mapOf(this.nameOf(descriptor)).writable;
  }

  horizonAt(): number {
    return Number.NEGATIVE_INFINITY;
  }

  restore(chunk: Chunk, at: number): void {
    const { name, key, value, isDeleted } = readBroadcastEntry({ chunk, at });
    const { pairs } = this.mapOf(name);
    if (isDeleted || sideAt(chunk, at) === AT_THE_END) pairs.delete(identityOf(key));
    if (!isDeleted) pairs.set(identityOf(key), [key, value]);
  }

  async save(): Promise<void> {
    if (this.space.backend.groups.first === 0) await this.write();
    for (const { writable } of this.maps.values()) {
      writable.touched.clear();
      writable.inserted.clear();
    }
  }

  private async write(): Promise<void> {
    const isRewrite = this.rewrites.isDue(0);
    this.writtenBytes = 0;
    if (isRewrite) this.rewrites.begin();
    for (const [name, { pairs, writable }] of this.maps) {
      for (const [identity, key] of writable.touched) {
        const pair = pairs.get(identity);
        // A rewrite still notes deletions, since a merged file may carry old entries past it.
        if (pair !== undefined && isRewrite) continue;
        if (!this.append(name, pair ?? [key], writable.inserted.has(identity))) await this.log.flush();
      }
      if (isRewrite) for (const pair of pairs.values()) if (!this.append(name, pair, true)) await this.log.flush();
    }
    if (isRewrite) this.rewrites.finish(this.writtenBytes);
  }

  /** An entry holds the state's name, a key and, unless it is deleted, its value. */
  private append(name: string, pair: readonly unknown[], isAtTheEnd: boolean): boolean {
    const { writer } = this;
    writer.clear();
    beginEntry(writer, 0, 0, 0, 0);
    try {
      for (const part of [name, ...pair]) writeValue(writer, part);
    } catch (error) {
      throw userFailure(this.space.operatorId, error, pair, 'broadcast function');
    }
    restampEntry(writer.chunk, 0, writer.length, 0, isAtTheEnd ? AT_THE_END : 0);
    if (pair.length > 1) this.writtenBytes += writer.length;
    if (this.writtenBytes > this.space.backend.keyLimitBytes) throw this.space.tooLarge('the broadcast state');
    return this.log.append(writer.chunk, 0);
  }

  private nameOf({ kind, name }: StateDescriptor): string {
    if (kind === 'broadcast') return name;
    throw new SangamError(
      'SANGAM_INVALID_JOB',
      `"${this.space.operatorId}" uses the ${kind} state "${name}" where there is no key. Only the records of a keyed ` +
        'stream have such state.',
    );
  }

  private mapOf(name: string): NamedMap {
    let map = this.maps.get(name);
    if (map === undefined) {
      const pairs = new Map<unknown, Pair>();
      map = { pairs, readable: new ReadableMap(name, pairs), writable: new WritableMap(this.calls, name, pairs) };
      this.maps.set(name, map);
    }
    return map;
  }
}

export function readBroadcastEntry({ chunk, at }: EntryRef) {
  const reader = new ByteReader(chunk, valueStartAt(chunk, at));
  const name = String(readValue(reader));
  const key = readValue(reader);
  const isDeleted = reader.at === at + lengthAt(chunk, at);
  return { name, key, isDeleted, value: isDeleted ? undefined : readValue(reader) };
}
