import { expect, it } from 'vitest';
import { shownParams } from './params.ts';

it.each([
  ['brokers', 'a:9092,b:9092', 'a:9092,b:9092'],
  ['author', 'Ada', 'Ada'],
  ['keyField', 'id', 'id'],
  ['dbPassword', 'x', null],
  ['API_KEY', 'x', null],
  ['stripeKey', 'x', null],
  ['pem', '-----BEGIN PRIVATE KEY-----', null],
  ['db', 'postgres://app:p@s/s@db:5432/shop', 'postgres://•••@db:5432/shop'],
  ['db', 'app:hunter2@tcp(db)/shop', '•••@tcp(db)/shop'],
  ['url', 'https://example.test/a?page=2&access_token=a&b', 'https://example.test/a?page=2&access_token=•••'],
  ['db', 'host=db password = a b', 'host=db password =•••'],
  ['login', '{"user":"a","secret":"b"}', '{"user":"a","secret":•••'],
])('the param %s=%s is shown as %s', (name, value, shown) => {
  expect(shownParams({ [name]: value }, true)).toEqual([{ name, value: shown }]);
  expect(shownParams({ [name]: value }, false)).toEqual([{ name, value: null }]);
});
