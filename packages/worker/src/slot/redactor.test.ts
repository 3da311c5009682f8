import { buildJob } from '@sangam/api';
import { defineJob, fromKafka, secret } from 'sangam';
import { expect, it } from 'vitest';
import { Redactor } from './redactor.ts';

const definition = defineJob('job', (job) => {
  const sasl = { mechanism: 'plain', username: secret('LOGIN'), password: secret('PASS') } as const;
  job.source('in', fromKafka({ brokers: 'localhost:9092', topic: 'in', sasl })).print();
});

it.each([
  ['are unlike', 'orders', 'x7(Kq+$&'],
  ['begin alike', 'orders', 'orders-x7Kq'],
  ['lie one within the other', 'the-orders-user', 'orders'],
  ['match the words that replace them', 'orders', 'secret'],
])('hides the whole of secrets that %s', (_, LOGIN, PASS) => {
  const redactor = new Redactor();
  redactor.addSecretsOf(buildJob(definition, {}), { LOGIN, PASS });
  expect(redactor.redact(`${LOGIN}:${PASS} was refused`)).toBe('<secret LOGIN>:<secret PASS> was refused');
});

it('leaves text as it is when there are no secrets', () => {
  expect(new Redactor().redact('as it is')).toBe('as it is');
});
