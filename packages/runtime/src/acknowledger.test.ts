import { expect, it } from 'vitest';
import { Acknowledger } from './acknowledger.ts';

const state = (data) => Promise.resolve({ data, files: [] });

function acknowledger() {
  const events = [];
  return { events, states: new Acknowledger(new Set(['in', 'join']), (event) => events.push(event)) };
}

it('acknowledges once every expected state is durable', async () => {
  const { events, states } = acknowledger();
  await states.add(7, 'join', state(1));
  expect(events).toEqual([]);
  await states.add(7, 'in', state(2));
  expect(events).toMatchObject([{ id: 7, states: [{ id: 'join' }, { id: 'in', state: { data: 2 } }] }]);
});

it.each([
  ['other', 'has a place for the state of "other"'],
  ['in', '"in" saves its state once'],
])('does not take the state of "%s" for the one that is missing', async (id, message) => {
  const { events, states } = acknowledger();
  await states.add(7, 'in', state(1));
  await expect(states.add(7, id, state(2))).rejects.toThrow(message);
  expect(events).toEqual([]);
});
