import { expect, it } from 'vitest';
import { brokenLinksOf, pagesIn } from './pages.ts';

it.each(pagesIn('docs', 'examples'))('has no broken relative link in $path', (page) => {
  expect(brokenLinksOf(page)).toEqual([]);
});
