import { outOfRange } from '@sangam/base';
import { firstIndex } from './search.ts';

const PAGE_SIZE = 128;

/** Items in the order of their ranks, which are unique. They lie in pages, so that a change costs the same however many there are. */
export abstract class SortedList<Item> {
  size = 0;
  /** The first page. Most lists have no other, and no page is empty unless the list is. */
  private head: Item[] = [];
  private rest: Item[][] | undefined = undefined;

  protected abstract rankOf(item: Item): number;

  get first(): Item | undefined {
    return this.head[0];
  }

  /** The first item with at least this rank. */
  firstFrom(rank: number): Item | undefined {
    const { first } = this;
    if (first === undefined || this.rankOf(first) >= rank) return first;
    return this.size === 1 ? undefined : this.firstThat((item) => this.rankOf(item) >= rank);
  }

  /** The first item that passes a test. Once one passes, all later ones must. */
  firstThat(passes: (item: Item) => boolean): Item | undefined {
    const page = this.pageAt(this.pageNumberOf(passes));
    return page[placeIn(page, passes)];
  }

  /** Tells whether its rank was free. */
  insert(item: Item): boolean {
    // An array that grows is given room for seventeen.
    if (this.size === 0) this.head = [item];
    else {
      const rank = this.rankOf(item);
      const reaches = (other: Item): boolean => this.rankOf(other) >= rank;
      const number = this.pageNumberOf(reaches);
      const page = this.pageAt(number);
      const place = placeIn(page, reaches);
      const next = page[place];
      if (next === undefined) page.push(item);
      else if (this.rankOf(next) === rank) return false;
      else page.splice(place, 0, item);
      if (page.length === 2 * PAGE_SIZE) {
        this.rest ??= [];
        this.rest.splice(number, 0, page.splice(PAGE_SIZE));
      }
    }
    this.size++;
    return true;
  }

  /** Returns the item that had the rank, if any did. */
  remove(rank: number): Item | undefined {
    const reaches = (other: Item): boolean => this.rankOf(other) >= rank;
    const { first } = this;
    const isFirst = first === undefined || reaches(first);
    const number = isFirst ? 0 : this.pageNumberOf(reaches);
    const page = this.pageAt(number);
    const place = isFirst ? 0 : placeIn(page, reaches);
    const item = page[place];
    if (item === undefined || this.rankOf(item) !== rank) return undefined;
    if (place === 0) page.shift();
    else page.splice(place, 1);
    this.size--;
    if (page.length > 0) return item;
    if (number === 0) this.head = this.rest?.shift() ?? page;
    else this.rest?.splice(number - 1, 1);
    return item;
  }

  /** Not to be changed. */
  items(): readonly Item[] {
    return this.rest === undefined ? this.head : this.head.concat(this.rest.flat());
  }

  /** The first page whose last item passes, or else the last page. */
  private pageNumberOf(passes: (item: Item) => boolean): number {
    if (this.rest === undefined) return 0;
    return firstIndex(this.rest.length, (number) => passes(this.pageAt(number).at(-1) ?? outOfRange()));
  }

  private pageAt(number: number): Item[] {
    return number === 0 ? this.head : (this.rest?.[number - 1] ?? outOfRange());
  }
}

function placeIn<Item>(page: readonly Item[], passes: (item: Item) => boolean): number {
  return firstIndex(page.length, (place) => passes(page[place] ?? outOfRange()));
}
