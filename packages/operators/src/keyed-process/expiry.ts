import type { StateDescriptor } from '@sangam/api';
import { type Clock, maxOf, minOf } from '@sangam/base';
import type { StateSpace } from '@sangam/state';
import { Note } from '@sangam/state';
import { z } from 'zod';

// Each value in keyed state has a stamp. One below zero is -1 less the time when it was written, so that the state's
// present `ttl` applies to it. One above zero is the time when it expires: the first release wrote those, and
// Infinity for a state without `ttl`.

const ruleSchema = z.object({
  name: z.string(),
  ttlMs: z.number().nullable(),
  changedAt: z.number(),
  expiredUntil: z.number().nullable(),
  isMixed: z.boolean(),
  lastWrittenAt: z.number(),
});

const EXPIRY = new Note('expiry', z.object({ since: z.number(), rules: z.array(ruleSchema) }));

type Rule = z.infer<typeof ruleSchema>;

/** When the values of one named state expire. */
export class Expiry {
  /** The `ttl` of the first descriptor in this attempt. */
  declaredTtlMs: number | null | undefined = undefined;

  constructor(
    /**
     * `expiredUntil` is the last time of writing that had expired under an earlier `ttl`. `isMixed` is set once a job
     * has used several for one name: from then on each value expires by the one that it is written with.
     */
    readonly rule: Rule,
    /** No value with the stamp Infinity was written after this. */
    private readonly since: number,
    private readonly clock: Clock,
  ) {}

  get isActive(): boolean {
    const { ttlMs, expiredUntil, isMixed } = this.rule;
    return ttlMs !== null || expiredUntil !== null || isMixed;
  }

  /** The stamp of a value that is written now. */
  stamp({ ttlMs }: StateDescriptor): number {
    const now = this.clock.now();
    if (this.isActive) this.rule.lastWrittenAt = now;
    if (!this.rule.isMixed) return -1 - now;
    return ttlMs === null ? Number.MAX_VALUE : now + ttlMs;
  }

  timeOf(stamp: number): number {
    if (stamp > 0 && stamp !== Number.POSITIVE_INFINITY) return stamp;
    const { ttlMs, expiredUntil } = this.rule;
    const writtenAt = stamp > 0 ? this.since : -1 - stamp;
    if (expiredUntil !== null && writtenAt <= expiredUntil) return Number.NEGATIVE_INFINITY;
    return ttlMs === null ? Number.POSITIVE_INFINITY : writtenAt + ttlMs;
  }

  now(): number {
    return this.clock.now();
  }

  hasExpired(stamp: number): boolean {
    const time = this.timeOf(stamp);
    return time !== Number.POSITIVE_INFINITY && time <= this.clock.now();
  }
}

/** The expiry of each named state of an operator. Checkpoints keep them, so that a changed `ttl` is noticed. */
export class Expiries {
  private readonly byName = new Map<string, Expiry>();
  private readonly startedAt: number;
  private readonly since: number;

  /** `sweepAt` is told by when values that this attempt has not written will have expired. */
  constructor(
    space: StateSpace,
    private readonly clock: Clock,
    private readonly sweepAt: (time: number) => void,
  ) {
    const notes = space.restoredNotes(EXPIRY);
    space.keepNote(EXPIRY, () => this.save());
    this.startedAt = clock.now();
    this.since = Math.min(
      this.startedAt,
      minOf(notes, ({ since }) => since),
    );
    const saved = notes.flatMap(({ rules }) => rules).sort((a, b) => a.changedAt - b.changedAt);
    for (const rule of saved) {
      const lastWrittenAt = maxOf(saved, (other) => (other.name === rule.name ? other.lastWrittenAt : 0));
      const isMixed = saved.some((other) => other.name === rule.name && other.isMixed);
      this.byName.set(rule.name, new Expiry({ ...rule, lastWrittenAt, isMixed }, this.since, clock));
    }
    for (const { rule } of this.byName.values()) if (rule.ttlMs !== null) sweepAt(rule.lastWrittenAt + rule.ttlMs);
  }

  get isActive(): boolean {
    return [...this.byName.values()].some(({ isActive }) => isActive);
  }

  of(name: string): Expiry {
    let expiry = this.byName.get(name);
    if (expiry === undefined) {
      const rule = {
        name,
        ttlMs: null,
        changedAt: 0,
        expiredUntil: null,
        isMixed: false,
        lastWrittenAt: this.startedAt,
      };
      expiry = new Expiry(rule, this.since, this.clock);
      this.byName.set(name, expiry);
    }
    return expiry;
  }

  /** To be called before a descriptor is used. */
  declare({ name, ttlMs }: StateDescriptor): Expiry {
    const expiry = this.of(name);
    const { rule } = expiry;
    if (expiry.declaredTtlMs !== undefined) {
      rule.isMixed ||= ttlMs !== expiry.declaredTtlMs;
      return expiry;
    }
    expiry.declaredTtlMs = ttlMs;
    if (rule.isMixed || ttlMs === rule.ttlMs) return expiry;
    // What had expired stays so, whether or not it has been removed yet.
    if (rule.ttlMs !== null) rule.expiredUntil = Math.max(rule.expiredUntil ?? -1, this.startedAt - rule.ttlMs);
    rule.ttlMs = ttlMs;
    rule.changedAt = this.startedAt;
    if (ttlMs !== null) this.sweepAt(rule.lastWrittenAt + ttlMs);
    return expiry;
  }

  private save(): { since: number; rules: Rule[] } {
    const rules = [...this.byName.values()].filter(({ isActive }) => isActive).map(({ rule }) => ({ ...rule }));
    return { since: this.since, rules };
  }
}
