import { broken } from '@sangam/base';
import { type Batch, Cursor, type Entry, type EntryRef, KeyEncoder, type Packed, readLatin1 } from '@sangam/records';
import { type Cell, KeyedTable, type LogId, type StateSpace, SubKeys, type Tally } from '@sangam/state';
import { asReferral } from './messages.ts';
import { emptyPage, type Page, pageFormat, type Referrer } from './page.ts';

/** What a page holds on average, about in bytes. A change of one referrer writes its whole page. */
const PAGE_WEIGHT = 2048;
const PAGES_PER_READ = 64;

/** A promise only where the disk had to be waited for. */
type Done = void | Promise<void>;

/** The cell of a foreign key's first page. */
export type Head = Cell<Page>;

/**
 * For each foreign key, the second table's row and the rows that refer to it. Those may be millions, so they are spread
 * over pages by linear hashing: one page is split off or merged back at a time, and no step holds more than three.
 */
export class Referrers {
  readonly referrerCount: Tally;
  readonly partnerCount: Tally;
  private readonly pages: KeyedTable<Page>;
  private readonly subKeys: SubKeys;
  private readonly key = new KeyEncoder();

  constructor(
    private readonly space: StateSpace,
    log: LogId,
  ) {
    this.pages = new KeyedTable(space, log, pageFormat, {});
    this.subKeys = new SubKeys(space);
    this.referrerCount = space.tally('referrers');
    this.partnerCount = space.tally('partners');
  }

  /** Visits each entry of a batch with the head of its key. */
  forEach(batch: Batch, visit: (head: Head, entry: Cursor) => Done): Promise<void> {
    const entry = new Cursor(batch);
    return this.pages.forEach(this.headsOf(batch), (head) => {
      entry.next();
      return visit(head, entry);
    });
  }

  setPartner(head: Head, partner: Packed | null): void {
    head.value ??= emptyPage();
    this.partnerCount.add(head.hash, Number(partner !== null) - Number(head.value.partner !== null));
    head.value.partner = partner;
    this.changed(head);
  }

  /** Keeps a referral in place of its row's last one or, if it has no row, removes that. `head` is no longer good. */
  apply(head: Head, referral: Cursor): Done {
    const number = this.pageNumberOf(head, referral);
    const page = this.find(head, number);
    if (page !== undefined) return this.edit(head, page, referral);
    return this.load(head, [number], referral.rest).then((loaded) =>
      this.edit(loaded, this.inMemory(loaded, number), referral),
    );
  }

  /** Hands over each page's referrers. `visit` may leave work to the next pause. `head` is no longer good. */
  forEachPage(head: Head, visit: (referrers: readonly Referrer[]) => void): Done {
    if (head.value === undefined) return;
    visit(head.value.referrers);
    if (head.value.pageCount > 1) return this.visitLaterPages(head, head.value.pageCount, visit);
  }

  private async visitLaterPages(head: Head, count: number, visit: (referrers: Referrer[]) => void): Promise<void> {
    const { backpressure } = this.space;
    for (let number = 1; number < count; number++) {
      if (backpressure.mustPause()) await backpressure.pause();
      if (number % PAGES_PER_READ === 0 || this.find(head, number) === undefined) {
        const numbers = Array.from({ length: Math.min(PAGES_PER_READ, count - number) }, (_, ahead) => number + ahead);
        await this.pages.load(this.keysOf(head, numbers), 1);
      }
      const { value } = this.inMemory(head, number);
      if (value !== undefined) visit(value.referrers);
    }
  }

  private edit(head: Head, page: Cell<Page>, referral: Entry): Done {
    const { key, value } = asReferral(referral.value);
    const { hash, writer } = this.encode(key);
    const keyBytes = readLatin1(writer.chunk.bytes, 0, writer.length);
    head.value ??= emptyPage();
    page.value ??= emptyPage();
    const { referrers } = page.value;
    const index = referrers.findIndex((other) => other.hash === hash && other.keyBytes === keyBytes);
    const [removed] = index < 0 ? [] : referrers.splice(index, 1);
    const added = value === null ? undefined : { hash, keyBytes, packed: referral.packedValue };
    if (added !== undefined) referrers.push(added);

    const first = head.value;
    first.weight += weightOf(added) - weightOf(removed);
    this.referrerCount.add(head.hash, Number(added !== undefined) - Number(removed !== undefined));
    if (first.weight === 0) first.pageCount = 1;
    if (page !== head) this.changed(page);
    this.changed(head);
    const { weight, pageCount } = first;
    if (weight > pageCount * PAGE_WEIGHT) return this.resize(head, pageCount, pageCount + 1);
    if (pageCount > 1 && weight < (pageCount * PAGE_WEIGHT) / 4) return this.resize(head, pageCount, pageCount - 1);
  }

  /** Adds or removes the last page, which shares its referrers with one earlier page. */
  private resize(head: Head, from: number, to: number): Done {
    const last = Math.min(from, to);
    const numbers = [last - highestBitOf(last), last];
    if (numbers.every((number) => this.find(head, number) !== undefined)) return this.deal(head, numbers, to);
    return this.load(head, numbers).then((loaded) => this.deal(loaded, numbers, to));
  }

  private deal(head: Head, numbers: readonly number[], pageCount: number): void {
    const pages = numbers.map((number) => ({ number, cell: this.inMemory(head, number) }));
    const all = pages.flatMap(({ cell }) => cell.value?.referrers ?? []);
    (head.value ?? broken('a key with referrers has a first page')).pageCount = pageCount;
    for (const { number, cell } of pages) {
      cell.value ??= emptyPage();
      cell.value.referrers = all.filter(({ hash }) => pageOf(hash, pageCount) === number);
      this.changed(cell);
    }
    this.changed(head);
  }

  private changed(cell: Cell<Page>): void {
    const page = cell.value;
    if (page?.referrers.length === 0 && page.partner === null && page.weight === 0) cell.value = undefined;
    this.pages.changed(cell);
  }

  /** Gives the head anew. It also reads the pages that the referrals in `upcoming` need, as far as that is known. */
  private async load(head: Head, numbers: readonly number[], upcoming?: Batch): Promise<Head> {
    await this.pages.load(this.keysOf(head, [0, ...numbers], upcoming), numbers.length + 1);
    return this.pages.find(this.subKeys.sibling(head, 0)) ?? broken('a page that was read is in memory');
  }

  private *keysOf(head: Head, numbers: readonly number[], upcoming?: Batch): Generator<EntryRef> {
    for (const number of numbers) yield this.subKeys.keptSibling(head, number);
    if (upcoming === undefined) return;
    const heads = new Cursor(this.headsOf(upcoming));
    for (const referral = new Cursor(upcoming); referral.next() && heads.next(); ) {
      const known = this.pages.find(heads);
      if (known === undefined) yield heads;
      else yield this.subKeys.keptSibling(known, this.pageNumberOf(known, referral));
    }
  }

  private find(head: Head, number: number): Cell<Page> | undefined {
    return number === 0 ? head : this.pages.find(this.subKeys.sibling(head, number));
  }

  private inMemory(head: Head, number: number): Cell<Page> {
    return this.find(head, number) ?? broken('a page that was read is in memory');
  }

  private headsOf(batch: Batch): Batch {
    return this.subKeys.ofBatch(batch, () => 0);
  }

  private pageNumberOf({ value }: Head, referral: Entry): number {
    if (value === undefined || value.pageCount === 1) return 0;
    return pageOf(this.encode(asReferral(referral.value).key).hash, value.pageCount);
  }

  private encode(key: unknown): KeyEncoder {
    this.key.encode(key);
    return this.key;
  }
}

/** By as many of the hash's low bits as there are pages for. It is part of the checkpoint format, as is `weightOf`. */
function pageOf(hash: number, pageCount: number): number {
  const bit = highestBitOf(pageCount);
  const number = hash % (2 * bit);
  return number < pageCount ? number : number - bit;
}

function highestBitOf(number: number): number {
  return 2 ** (31 - Math.clz32(number));
}

/** A large row asks for one page and no more. */
function weightOf(referrer: Referrer | undefined): number {
  return referrer === undefined ? 0 : Math.min(referrer.packed.length, PAGE_WEIGHT);
}
