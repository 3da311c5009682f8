import { isDeepStrictEqual } from 'node:util';
import { copyValue, preview } from '@sangam/records';
import type { Supervision } from './calls.ts';

const FIRST_CHECKS = 1000;
const CHECK_EVERY = 1024;

/**
 * Hands a record that others still need to a user's code, which might change it. Copying each would cost every job for
 * the mistake of a few, so the first records and a sample of the rest are copied and compared afterwards. Code that is
 * seen to change one gets copies from then on.
 */
export class Lender {
  private firstChecksLeft = FIRST_CHECKS;
  private untilCheck = 0;
  private copiesAll: boolean;

  constructor(
    private readonly operatorId: string,
    private readonly supervision: Supervision,
  ) {
    this.copiesAll = supervision.isThorough;
  }

  /** The record, or a copy that is to be given to `takeBack` after its use. */
  lend(record: unknown): unknown {
    if (this.untilCheck-- > 0) return record;
    if (this.firstChecksLeft > 0) this.firstChecksLeft--;
    this.untilCheck = this.copiesAll || this.firstChecksLeft > 0 ? 0 : CHECK_EVERY;
    return copyValue(record);
  }

  takeBack(record: unknown, lent: unknown): void {
    if (lent === record || this.copiesAll || isDeepStrictEqual(lent, record)) return;
    this.copiesAll = true;
    this.untilCheck = 0;
    if (this.firstChecksLeft > 0) return;
    this.supervision.log.warn(
      { operator: this.operatorId },
      `A function in or after "${this.operatorId}" changed the record ${preview(record, 80)}, which other results are ` +
        'made from too. It gets copies from now on, but earlier results may be wrong. Make a new object instead, as ' +
        'in { ...record, field }.',
    );
  }
}
