import { broken, SangamError } from '@sangam/base';
import { describe, expect, it } from 'vitest';
import { RecordReader } from './record-reader.ts';

const failWith = (error) => () => {
  throw error;
};
const invariant = () => broken('the test says so');

/** Reads one record in a source that skips bad ones, and gives the reason why it was skipped. */
function skipped({ read = () => ({}), validate }) {
  const out = { isConsumed: () => false, emit() {} };
  const reader = new RecordReader('in', { connector: { validate }, onBadRecord: 'skip' }, undefined, out);
  reader.emit({ read, raw: () => '', place: () => 'line 1' }, 0);
  return reader.bad?.reason;
}

describe('what a source throws for one record', () => {
  it.each([
    ['a reason from its decoder', { read: failWith(new Error('it is cut short')) }, /cut short/],
    ['bytes that are no text', { read: () => new TextDecoder('utf-8', { fatal: true }).decode(Buffer.of(255)) }, /utf/],
    ["a TypeError in the user's schema", { validate: (record) => record.missing.id }, /undefined/],
  ])('makes it bad when it is %s', (_, source, reason) => {
    expect(skipped(source)).toMatch(reason);
  });

  const outage = new SangamError('SANGAM_UNAVAILABLE', 'The registry is down.');
  it.each([
    ['a broken invariant', { read: invariant }, /invariant/],
    ['a broken invariant under the schema', { validate: invariant }, /invariant/],
    ["a slip of the decoder's code", { read: () => [][0].id }, TypeError],
    ['an outage', { read: failWith(outage) }, /registry is down/],
    ['an outage inside another error', { read: failWith(new Error('in its key', { cause: outage })) }, /its key/],
    ['a mistake in the job', { validate: failWith(new SangamError('SANGAM_INVALID_JOB', 'Async.')) }, /Async/],
  ])('is thrown on when it is %s', (_, source, error) => {
    expect(() => skipped(source)).toThrow(error);
  });
});
