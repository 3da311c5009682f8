import { PassThrough, Writable } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { LineRelay } from './line-relay.ts';

function reader({ isSlow = false } = {}) {
  const taken = [];
  const waiting = [];
  const write = (chunk, _encoding, done) => {
    taken.push(String(chunk));
    if (isSlow) waiting.push(done);
    else done();
  };
  return { taken, waiting, stream: new Writable({ write, highWaterMark: 4 }) };
}

it('never mixes the lines of two slots, and drops only a line that a dying slot tore', async () => {
  const output = reader();
  const [first, second] = [new PassThrough(), new PassThrough()];
  const relays = [first, second].map((source) => new LineRelay(source, output.stream));
  for (const [source, text] of [
    [first, 'a1\na'],
    [second, 'b'],
    [first, '2\nla'],
    [second, '1\nto'],
    [first, 'st'],
  ]) {
    source.write(text);
    await turn();
  }
  await relays[0].flush({ keepUnfinished: true });
  await relays[1].flush({ keepUnfinished: false });
  expect(output.taken).toEqual(['a1\n', 'a2\n', 'b1\n', 'last\n']);
});

it('reads no faster than its output is taken, and is flushed only when all has been', async () => {
  const output = reader({ isSlow: true });
  const source = new PassThrough();
  const relay = new LineRelay(source, output.stream);
  for (const line of ['first\n', 'second\n']) {
    source.write(line);
    await turn();
  }
  expect(output.stream.writableLength).toBe('first\n'.length);
  relay.readToEnd();
  await turn();
  const flushed = relay.flush({ keepUnfinished: true }).then(() => 'flushed');
  output.waiting.shift()();
  expect(await Promise.race([flushed, turn('waiting')])).toBe('waiting');
  output.waiting.shift()();
  expect([await flushed, output.taken]).toEqual(['flushed', ['first\n', 'second\n']]);
});

it('counts output as delivered only once it has arrived and been taken', async () => {
  const output = reader({ isSlow: true });
  const source = new PassThrough();
  const delivered = new LineRelay(source, output.stream).delivered(4).then(() => 'delivered');
  for (const line of ['a\n', 'b\n']) {
    source.write(line);
    expect(await Promise.race([delivered, turn('waiting')])).toBe('waiting');
    output.waiting.shift()();
  }
  expect(await delivered).toBe('delivered');
});

it('says when output cannot be delivered, though the rest of it never arrives', async () => {
  const output = reader({ isSlow: true });
  output.stream.on('error', () => {});
  const source = new PassThrough();
  const delivered = new LineRelay(source, output.stream).delivered(4);
  source.write('a\n');
  await turn();
  output.waiting.shift()(new Error('EPIPE'));
  await expect(delivered).rejects.toThrow('EPIPE');
});
