import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspectOperator } from '@sangam/operators';
import { openStorage, readSavepoint } from '@sangam/storage';
import { describe, expect, it } from 'vitest';
import { sangam } from '../../tools/command.ts';
import { FIXTURES, jobOfFixture, sortedLines } from './rows.ts';

const PLACES = {
  format: [
    ['interval', ['left', 'right']],
    ['as-of', ['left', 'right']],
    ['tumbling', ['left', 'right']],
    ['sliding', ['left', 'right']],
    ['sessions', ['session']],
    ['by-clock', ['left']],
    ['keyed', ['state last', 'state seen', 'state counts', 'event timer', 'processing timer']],
    ['weighed', ['waiting', 'broadcast weights']],
  ],
  tables: [
    ['stocked/keys', ['foreign key']],
    ['stocked/partners', ['row', 'referring row']],
    ['stocked', ['joined']],
    ['waiting', ['waiting', 'row']],
    ['loaded', ['row']],
    ['as-of', ['left', 'right']],
  ],
  calls: [
    ['first', ['left', 'right']],
    ['keyed', ['calling', 'queued']],
    ['plain', ['calling', 'queued']],
  ],
  aggregates: [
    ['days', ['slice']],
    ['slides', ['slice']],
    ['sessions', ['session']],
    ['reduced', ['slice']],
    ['running', ['value']],
    ['distinct', ['passed']],
  ],
};

describe.each(readdirSync(FIXTURES))('the savepoint in %s', (name) => {
  const fixture = join(FIXTURES, name);

  it('goes on, at another parallelism, to the rows of a run that was never stopped', async () => {
    const { code, stdout, stderr } = await sangam([
      'run',
      jobOfFixture(name),
      '--from',
      join(fixture, 'savepoint'),
      '--parallelism',
      '3',
    ]);
    expect(code, stderr).toBe(0);
    expect(sortedLines(stdout)).toEqual(sortedLines(readFileSync(join(fixture, 'remaining-rows.txt'), 'utf8')));
  });

  it.each(PLACES[name.replace(/-\d+$/, '')])('holds the state of %s', async (operator, places) => {
    const storage = await openStorage(join(fixture, 'savepoint'));
    const checkpoint = await readSavepoint(storage);
    const found = new Set();
    const state = checkpoint.operators.find(({ id }) => id === operator);
    for await (const { place } of inspectOperator(storage, state, checkpoint.keyGroups)) found.add(place);
    expect([...found].sort()).toEqual(places.sort());
  });
});
