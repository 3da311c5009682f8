import type { NumberedChange, UserFunction } from '@sangam/api';
import { type Batch, type Cursor, type Entry, type Packed, pack, type Side, unpack } from '@sangam/records';
import type { Held } from '../core/operator.ts';
import { asChange, KeylessChanges } from '../core/table-changes.ts';
import { synchronous, userFailure } from '../core/user-function.ts';
import { asReferral } from './messages.ts';
import { type Head, Referrers } from './referrers.ts';
import { Step, type StepSetup } from './step.ts';

/** Keeps both tables by the foreign key, and gives a row's result again whenever the row or its partner changes. */
export class PartnersStep extends Step {
  private readonly referrers: Referrers;
  private readonly keyless: KeylessChanges;

  constructor(
    setup: StepSetup,
    private readonly fn: UserFunction<[row: unknown, partner: unknown]>,
  ) {
    super(setup);
    this.referrers = new Referrers(setup.space, setup.log('pages'));
    this.keyless = new KeylessChanges(setup.node.id, setup.out);
  }

  held(): Held {
    return { left: this.referrers.referrerCount.total, right: this.referrers.partnerCount.total };
  }

  onBatch(side: Side, batch: Batch): Promise<void> {
    return this.referrers.forEach(batch, side === 0 ? this.refer : this.changePartner);
  }

  private readonly refer = (head: Head, entry: Cursor): void | Promise<void> => {
    const referral = asReferral(entry.value);
    const partner = head.value?.partner ?? null;
    if (!referral.hasMoved) this.give(referral, partner);
    if (!entry.hasNullKey) return this.referrers.apply(head, entry);
  };

  private readonly changePartner = (head: Head, change: Entry): void | Promise<void> => {
    if (this.keyless.skips(change)) return;
    const { value } = asChange(change.value);
    const partner = value === null ? null : pack(value);
    // A delete often comes twice, as an event and then a tombstone.
    if (partner === null && (head.value?.partner ?? null) === null) return;
    this.referrers.setPartner(head, partner);
    return this.referrers.forEachPage(head, (referrers) => {
      let index = 0;
      this.setup.out.repeat(() => {
        const referrer = referrers[index++];
        if (referrer !== undefined) this.give(asReferral(unpack(referrer.packed)), partner);
        return index < referrers.length;
      });
    });
  };

  private give({ key, value: row, serial }: NumberedChange, partner: Packed | null): void {
    const isJoined = row !== null && (partner !== null || this.setup.node.operation.join === 'left');
    const result: NumberedChange = { key, value: isJoined ? this.resultOf(row, partner) : null, serial };
    this.emit(result);
  }

  private resultOf(left: unknown, partner: Packed | null): unknown {
    const { fn } = this;
    const { node, evidence } = this.setup;
    // Each call gets a copy of its own, so that it may change it.
    const right = partner === null ? null : unpack(partner);
    if (partner !== null) evidence.matches++;
    try {
      return synchronous(node.id, fn(left, right)) ?? null;
    } catch (error) {
      throw userFailure(node.id, error, { left, right });
    }
  }
}
