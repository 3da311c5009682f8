import { outOfRange } from '@sangam/base';
import type { EntryList } from './entry-list.ts';
import { firstIndex } from './search.ts';

const PAGE_SIZE = 256;

/** Some of a list's entries, kept in time order in pages, so that adding one costs little however many there are. */
export class TimePages {
  private readonly pages: number[][] = [[]];
  private latest = Number.NEGATIVE_INFINITY;

  constructor(private readonly list: EntryList) {}

  add(index: number): void {
    const time = this.list.timeOf(index);
    let pageNumber = this.pages.length - 1;
    if (time >= this.latest) {
      this.latest = time;
      this.pageAt(pageNumber).push(index);
    } else {
      pageNumber = this.firstPageReaching(time + 1);
      const page = this.pageAt(pageNumber);
      page.splice(this.firstInPageReaching(page, time + 1), 0, index);
    }
    const page = this.pageAt(pageNumber);
    if (page.length === 2 * PAGE_SIZE) this.pages.splice(pageNumber + 1, 0, page.splice(PAGE_SIZE));
  }

  /** Visits the entries with times from `from` to `to` inclusive, until the visitor returns false. */
  visit(from: number, to: number, visitor: (index: number) => boolean): void {
    if (from > this.latest) return;
    let pageNumber = this.firstPageReaching(from);
    let page = this.pages[pageNumber];
    let position = this.firstInPageReaching(this.pageAt(pageNumber), from);
    for (; page !== undefined; page = this.pages[++pageNumber], position = 0) {
      for (; position < page.length; position++) {
        const index = page[position] ?? outOfRange();
        if (this.list.timeOf(index) > to || !visitor(index)) return;
      }
    }
  }

  private pageAt(number: number): number[] {
    return this.pages[number] ?? outOfRange();
  }

  private firstPageReaching(time: number): number {
    return firstIndex(
      this.pages.length - 1,
      (number) => this.list.timeOf(this.pageAt(number).at(-1) ?? outOfRange()) >= time,
    );
  }

  private firstInPageReaching(page: number[], time: number): number {
    return firstIndex(page.length, (position) => this.list.timeOf(page[position] ?? outOfRange()) >= time);
  }
}
