import { describe, expect, it } from 'vitest';
import { excerptOf } from './excerpt.ts';

const shown = (value) => excerptOf(value, (text) => text.replaceAll('hunter2', '<secret>'));

describe('an excerpt', () => {
  it.each([
    [{ id: 2n ** 64n }, '{ id: 18446744073709551616n }', '{"id":18446744073709551616}'],
    [new Date(0), '1970-01-01T00:00:00.000Z', '"1970-01-01T00:00:00.000Z"'],
    [Uint8Array.of(1, 255), '<Buffer 01 ff>', '"Af8="'],
    [new Map([['a', new Set([1])]]), "Map(1) { 'a' => Set(1) { 1 } }", '{"a":[1]}'],
    [[undefined, Number.NaN, new Date(Number.NaN)], '[ undefined, NaN, Invalid Date ]', '[null,null,null]'],
    [undefined, 'undefined', 'null'],
    ['a\n\x1b[2J', "'a\\n\\x1B[2J'", '"a\\n\\u001b[2J"'],
    [{ failed: new RangeError('no') }, "{ failed: 'RangeError: no' }", '{"failed":"RangeError: no"}'],
  ])('shows %o whole', (value, text, json) => {
    expect(shown(value)).toEqual({ text, json, isTruncated: false });
  });

  const cycle = { name: 'loop' };
  Object.assign(cycle, { a: cycle, b: cycle, c: cycle });
  it.each([
    ['text', '\0'.repeat(1e6)],
    ['bytes', Buffer.alloc(1e6)],
    ['an array', Array.from({ length: 1e5 }, () => 'x'.repeat(400))],
    ['a typed array', new Float64Array(1e5)],
    ['an object', Object.fromEntries(Array.from({ length: 1e4 }, (_, n) => [`field${n}`, n]))],
    ['a bigint', 7n ** 10_000n],
    ['a cycle', cycle],
  ])('cuts %s short, and is still JSON', (_, value) => {
    const { text, json, isTruncated } = shown(value);
    expect(isTruncated).toBe(true);
    expect(Math.max(text.length, json.length)).toBeLessThan(4000);
    expect(text).not.toContain('\n');
    expect(JSON.parse(json)).not.toBeNull();
  });

  it('keeps the fields after a large one, and no part of a secret at the cut', () => {
    const { body, after } = JSON.parse(shown({ body: `${'x'.repeat(495)}hunter2 and more`, after: 'hunter2' }).json);
    expect([body.slice(495), after]).toEqual(['<secr…', '<secret>']);
  });

  it("runs none of a record's code, and survives a proxy that throws", () => {
    let calls = 0;
    const call = () => calls++;
    const record = { toJSON: call, [Symbol.for('nodejs.util.inspect.custom')]: call };
    Object.defineProperty(record, 'total', { enumerable: true, get: call });
    expect([shown(record).json, calls]).toEqual(['{"toJSON":"[function]","total":"[getter]"}', 0]);
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(shown(proxy).text).toBe('[unreadable]');
  });
});
