import { readFileSync } from 'node:fs';
import { SAVED_UNDER } from '@sangam/operators';
import { expect, it } from 'vitest';
import { INPUTS, readSample } from './inputs-note.ts';

// As first written, and never to be changed.
const data = JSON.parse(readFileSync(new URL('fixtures/notes-1.json', import.meta.url), 'utf8'));

it('reads the notes and samples of earlier checkpoints', () => {
  const states = [{ data, files: [] }];
  const [inputs] = INPUTS.readFrom(states);
  expect(inputs).toEqual(data.notes.inputs);
  expect(inputs.samples[0].flatMap(readSample)).toEqual([{ key: 7, value: { id: 7, at: new Date(0) } }]);
  expect(SAVED_UNDER.readFrom(states)).toEqual([{ kind: 'as-of-join', withinMs: 5 }]);
});

it('refuses a note that it cannot read', () => {
  expect(() => INPUTS.readFrom([{ data: { notes: { inputs: 2 } }, files: [] }])).toThrow('may need a newer Sangam');
});
