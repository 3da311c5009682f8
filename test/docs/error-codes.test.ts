import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../../tools/build/layout.ts';
import { readPage } from './pages.ts';

const DEFINITIONS = ['base/src/errors.ts', 'protocol/src/failure.ts', 'protocol/src/worker-messages.ts'];
/** Users see it as SANGAM_USER_FUNCTION. */
const INTERNAL = 'SANGAM_OUTAGE';

it('has a row for each error code, and for no other', () => {
  const source = DEFINITIONS.map((file) => readFileSync(join(ROOT, 'packages', file), 'utf8')).join('');
  const codes = new Set(source.match(/(?<=')SANGAM_[A-Z_]+(?=')/g).filter((code) => code !== INTERNAL));
  const rows = readPage('docs/reference/errors.md').prose.match(/(?<=^\| `)SANGAM_[A-Z_]+/gm);
  expect(rows.sort()).toEqual([...codes].sort());
});
