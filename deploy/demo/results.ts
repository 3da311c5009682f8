import { defineJob, fromKafka } from 'sangam';

export default defineJob('show-results', (job) => {
  const brokers = job.params.brokers ?? 'localhost:9092';
  job.source('results', fromKafka({ brokers, topic: 'paid-orders' })).print();
});
