// What the steps of the join send to each other.
import type { NumberedChange, Referral } from '@sangam/api';
import { broken } from '@sangam/base';
import { isChange } from '../core/table-changes.ts';

export function asNumbered(record: unknown): NumberedChange {
  return isNumbered(record) ? record : broken('a result has a serial number');
}

export function asReferral(record: unknown): Referral {
  return isReferral(record) ? record : broken('the first step sends referrals');
}

function isNumbered(record: unknown): record is NumberedChange {
  return isChange(record) && 'serial' in record;
}

function isReferral(record: unknown): record is Referral {
  return isNumbered(record) && 'hasMoved' in record;
}
