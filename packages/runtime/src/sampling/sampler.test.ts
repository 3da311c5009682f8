import { systemClock } from '@sangam/base';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Sampler } from './sampler.ts';

function setUp() {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const node = { tap: undefined, setTap: (tap) => Object.assign(node, { tap }) };
  const sampler = new Sampler(0, { clock: systemClock }, () => node);
  const start = (id, limit, series) => {
    const answers = [];
    sampler.start({ id, node: 0, limit, waitMs: 5000, series }, ({ records, isLast }) =>
      answers.push([records.map(({ text }) => text).join(), isLast]),
    );
    return answers;
  };
  const give = (...values) => values.map((value) => node.tap?.('main', value, Number.NaN));
  return { node, sampler, start, give };
}

it('takes its tap out with the last record that anyone wants', () => {
  const { node, start, give } = setUp();
  const [short, long] = [start(1, 1), start(2, 3)];
  give(1, 2, 3, 4);
  expect([short, long]).toEqual([[['1', true]], [['1,2,3', true]]]);
  expect([node.tap, vi.getTimerCount()]).toEqual([undefined, 0]);
});

it('sends slow records as they come, and ends unasked when its time is up', () => {
  const { node, start, give } = setUp();
  const answers = start(1, 10);
  give(1, 2);
  vi.advanceTimersByTime(4999);
  expect(answers).toEqual([['1,2', false]]);
  vi.advanceTimersByTime(1);
  expect([answers[1], node.tap, vi.getTimerCount()]).toEqual([['', true], undefined, 0]);
});

it('keeps what comes between two requests of a series for the second, and for no other', () => {
  const { node, start, give } = setUp();
  const first = start(1, 3, 77);
  give(1);
  vi.advanceTimersByTime(5000);
  give(2, 3, 4);
  expect(node.tap).toBeUndefined();
  vi.advanceTimersByTime(500);
  const [other, second] = [start(2, 1, 78), start(3, 2, 77)];
  give(5);
  expect([first.flat(), second.flat(), other.flat()]).toEqual([
    ['1', false, '', true],
    ['2,3', true],
    ['5', true],
  ]);
  expect([node.tap, vi.getTimerCount()]).toEqual([undefined, 0]);
});

it('takes its tap out when a series is not continued', () => {
  const { node, start } = setUp();
  start(1, 3, 77);
  vi.advanceTimersByTime(7000);
  expect([node.tap, vi.getTimerCount()]).toEqual([undefined, 0]);
});
