import { buildJob } from '@sangam/api';
import { defineJob, fromKafka, toFile } from 'sangam';
import { expect, it } from 'vitest';
import { describeJob } from './describe-job.ts';
import { graphSchema } from './graph.ts';

it('gives a graph that a job manager accepts, however long the labels of its connectors are', () => {
  const topic = Array.from({ length: 100 }, (_, index) => `company.orders.region-${index}`);
  const definition = defineJob('many-topics', (job) => {
    job.source('orders', fromKafka({ brokers: '127.0.0.1:1', topic })).sink('out', toFile('deep/'.repeat(500)));
  });
  const { nodes } = graphSchema.parse(describeJob(buildJob(definition, {})));
  expect(nodes.map(({ operation }) => operation.label)).toEqual([
    expect.stringMatching(/^Kafka company\.orders\.region-0, .*…$/),
    expect.stringMatching(/^deep\/.*…$/),
  ]);
});
