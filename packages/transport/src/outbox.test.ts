import { once } from 'node:events';
import { expect, it } from 'vitest';
import { outboxOf } from './outbox.ts';

const credit = (edge) => ({ type: 'credit', edge, frames: 1 });
const frame = (edge, bytes) => ({ type: 'frame', edge, records: Buffer.alloc(bytes), marks: [], shapes: [] });

function slowCall() {
  const sent = [];
  const unfinished = [];
  const outbox = outboxOf({
    write(bundle, done) {
      sent.push(bundle.map(({ edge }) => edge));
      if (done) unfinished.push(done);
    },
    end: () => sent.push('end'),
  });
  return { sent, outbox, finishWrite: () => unfinished.shift()() };
}

it('sends a lone message at once, and all that came during a write in the next', async () => {
  const { sent, outbox, finishWrite } = slowCall();
  for (const message of [frame(0, 10), frame(1, 10), credit(2), frame(3, 10)]) outbox.write(message);
  outbox.end();
  expect(sent).toEqual([[0]]);
  finishWrite();
  expect(sent).toEqual([[0], [1, 2, 3]]);
  finishWrite();
  await once(outbox, 'finish');
  expect(sent.at(-1)).toBe('end');
});

it('sends together what one turn of work has for a peer', async () => {
  const { sent, outbox } = slowCall();
  for (const message of [frame(0, 10), frame(1, 10), credit(2)]) outbox.send(message);
  await null;
  expect(sent).toEqual([[0, 1, 2]]);
});

it('closes a bundle at a megabyte', () => {
  const { sent, outbox, finishWrite } = slowCall();
  for (const message of [credit(0), frame(1, 2 << 20), frame(2, 600_000), frame(3, 600_000), credit(4)])
    outbox.write(message);
  finishWrite();
  expect(sent).toEqual([[0], [1], [2, 3], [4]]);
});
